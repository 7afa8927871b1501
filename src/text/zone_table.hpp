#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The IANA time zone database, built in so that a name means the same on every computer.
namespace sortie {

struct ListedZone {
  struct Era {
    std::chrono::seconds offset;
    std::chrono::seconds end;  // In UTC, from 1970.
  };

  std::string_view name;     // As the database spells it.
  std::vector<Era> history;  // In order of time.
  std::string_view rule;     // A POSIX rule, for all later times.
};

// Whatever the letter case of the name.
std::optional<ListedZone> find_listed_zone(std::string_view name);

std::vector<std::string> listed_zone_names();

}  // namespace sortie
