#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/list_table.hpp"
#include "model/system.hpp"

namespace sortie::formats {

inline constexpr std::string_view kAssumedFleet =
    "Each station has one ambulance. --units gives the real fleet.";

struct SiteLists {
  std::optional<ListFile> stations, hospitals, units, zones;
  std::optional<std::filesystem::path> roster;
};

struct ListedSite {
  System system;  // With the lists' places, fleet and unit types, and nothing else.
  IndexedVector<ZoneIndex, std::optional<Outline>> outlines;  // Empty unless some zone has one.
};

// What the lists leave unsaid is filled in and added to `assumptions`. Throws the first InputError.
ListedSite read_site_lists(const SiteLists& lists, std::vector<std::string>& assumptions);

}  // namespace sortie::formats
