#pragma once

#include <optional>

#include "calibrate/log/trips.hpp"
#include "formats/column_words.hpp"

// What the names and values in a log suggest, in the commoner languages.
namespace sortie::calibrate {

// The words of a title or, for a code such as NEMSIS's "eTimes.03", of what it stands for.
ColumnName meaning_of(std::string_view title);

bool is_named_for_time(const ColumnName& name);
bool is_named_for_priority(const ColumnName& name);
bool is_named_for_category(const ColumnName& name);
bool is_named_for_call(const ColumnName& name);
bool is_named_for_scene(const ColumnName& name);
// Something about a place other than which it is, such as "Destination Type" or "Station Area".
bool is_named_for_detail(const ColumnName& name);

// How likely a name is to be that of the moment when the call came, from least to most.
enum class AsReceipt : std::uint8_t {
  kNever,
  kLater,
  kDispatch,
  kUnknown,
  kIncident,
  kCall,
  kReceipt
};
AsReceipt rank_as_receipt(const ColumnName& name);

struct NamedMilestone {
  Milestone milestone;
  bool is_plain = true;  // "Available" says it plainly, and "Closed" only may mean it.
};
std::optional<NamedMilestone> milestone_named(const ColumnName& name);

enum class DatePart : std::uint8_t { kYear, kMonth, kDay, kHour, kMinute, kSecond };
bool is_named_for(DatePart part, const ColumnName& name);

enum class Service : std::uint8_t { kUnknown, kOther, kMedical };
// Whose call a value such as "Structure Fire" or "Premier répondant" speaks of.
Service service_of(std::string_view value);

}  // namespace sortie::calibrate
