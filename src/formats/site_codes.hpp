#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "model/system.hpp"
#include "text/id_table.hpp"
#include "text/time_zone.hpp"

namespace sortie::formats {

// A site's own codes for one kind of thing, each with the position of what it stands for.
class CodeTable {
 public:
  // False if the code is there already with another meaning.
  bool add(std::string_view code, std::size_t position);

  [[nodiscard]] std::optional<std::size_t> find(std::string_view code) const;

  // What a field stands for as a code, or else as one of the ids.
  [[nodiscard]] std::size_t resolve(const Field& reference, const IdTable& ids) const;

 private:
  std::map<std::string, std::size_t> positions_;  // By code_form.
};

// What a system file says of how to read its CAD's states and logs.
struct SiteCodes {
  CodeTable status;  // Positions among status_names().
  CodeTable call_type;
  CodeTable unit_type;
  Seconds stale_position{300};
  std::optional<TimeZone> time_zone;
};

SiteCodes read_site_codes(const Field& root, const System& system, Findings& findings);

}  // namespace sortie::formats
