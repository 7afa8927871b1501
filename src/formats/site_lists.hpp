#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/system.hpp"

namespace sortie::formats {

inline constexpr std::string_view kAssumedFleet =
    "Each station has one ambulance. --units gives the real fleet.";

// An agency's lists, each a CSV file.
struct SiteLists {
  std::optional<std::filesystem::path> stations, hospitals, units, zones, roster;
};

// A system with the lists' places, fleet and unit types, and nothing else. What the lists leave
// unsaid is filled in and added to `assumptions`. Throws the first InputError.
System read_site_lists(const SiteLists& lists, std::vector<std::string>& assumptions);

}  // namespace sortie::formats
