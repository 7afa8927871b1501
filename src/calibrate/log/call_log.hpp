#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "calibrate/log/logged_units.hpp"
#include "calibrate/log/trips.hpp"
#include "calibrate/log/unit_activity.hpp"
#include "formats/position_cell.hpp"
#include "text/table/table_reader.hpp"
#include "text/time_cell.hpp"
#include "text/time_zone.hpp"

namespace sortie::calibrate {

// Keeps the rows whose cell fits a pattern, or those whose cell does not.
struct RowFilter {
  std::string column;
  std::string pattern;
  bool excludes = false;
};

// What the user has settled. The reader works out the rest.
struct LogOptions {
  // Column names. For all but the time and position, "none" says that no column is to be used.
  std::optional<std::string> time, date, lat, lon, location, id, type, unit_type, unit_id;
  std::array<std::optional<std::string>, kMilestones> milestones;
  std::optional<std::string> base, destination;  // One column, or "LAT,LON".
  bool keeps_units = false;                      // Whether the units sent to each call are wanted.
  bool keeps_activity = false;                   // Whether each unit's times at work are.
  bool keeps_trips = false;                      // Whether the status times of each row are.
  std::optional<std::string> sheet;
  std::optional<CodePage> code_page;
  std::vector<RowFilter> filters;
  std::optional<DateOrder> date_order;
  std::optional<TimeZone> time_zone;  // Into which times with an offset are converted.
  bool as_written = false;            // Times are local, whatever offset they bear.
  bool utc = false;                   // Times without an offset are UTC.
  std::optional<formats::CoordinateSystem> coordinates;
  std::optional<double> radius_km;
  std::optional<formats::Region> region;  // Where the service is known to be.
  // Set if the call types are fixed: whether a value of the log stands for one of them.
  std::function<bool(std::string_view)> is_known_type;
};

enum class SkipReason : std::uint8_t {
  kFilteredOut,
  kNoTime,
  kNoPosition,
  kOutsideRegion,
  kSameCall,
  kUnknownType,
};
inline constexpr std::array<std::string_view, 6> kSkipReasonNames{
    "filtered_out", "no_time", "no_position", "outside_region", "same_call", "unknown_type"};

struct SkippedRows {
  std::size_t count = 0;
  std::string example;  // The first of them, where that helps.
};

// What was done with a log, for its owner to confirm.
struct LogAccount {
  std::size_t rows = 0;  // Each is a call, or is skipped for one reason.
  std::array<SkippedRows, kSkipReasonNames.size()> skipped;
  std::vector<std::pair<std::string, std::string>> columns;  // Each role, and the column's name.
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;

  SkippedRows& skipped_for(SkipReason reason) { return skipped[static_cast<std::size_t>(reason)]; }
};

struct CallLog {
  std::string name;
  std::vector<ObservedCall> calls;  // In order of time. There is at least one.
  // What each call's `type` stands for. Empty if the log gives no types.
  IndexedVector<CallTypeIndex, std::string> types;
  // The log has dates alone, and each day's calls have been spread evenly over it.
  bool whole_days = false;
  std::optional<std::string> time_zone;  // The name of the zone whose clock the calls are on.
  LoggedUnits units;
  UnitActivity activity;
  LoggedTrips trips;
  LogAccount account;
};

// The moment from which a log's times count: Monday 1970-01-05.
inline constexpr Timestamp kLogEpoch{std::chrono::days(4), {}};

// Reads an export, in one file or several, finding its columns by name and content. Throws an
// InputError, with the flag that settles it, for what is ambiguous, and if no row is a usable call.
CallLog read_call_log(std::vector<TableFile> files, const LogOptions& options);
// The same for a log small enough to hold in memory.
CallLog read_call_log(std::istream& input, const std::string& source_name,
                      const LogOptions& options);

}  // namespace sortie::calibrate
