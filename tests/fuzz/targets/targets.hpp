#pragma once

#include <array>
#include <filesystem>
#include <string_view>
#include <vector>

// Each target gives any bytes to some readers, and returns whether one of them accepted the bytes.
// It throws only if a property fails, or a reader throws anything but an InputError.
namespace sortie::fuzz {

bool try_state(std::string_view bytes);
// A system file, and then after form feeds its demand.csv and its matrix or roster.csv.
bool try_system(std::string_view bytes);
// Any table. A form feed parts a state's units from its calls.
bool try_csv(std::string_view bytes);
// A table in any format. Text that starts with <workbook is the parts of one, between form feeds.
bool try_table(std::string_view bytes);
bool try_timestamp(std::string_view bytes);
bool try_mps(std::string_view bytes);
// A map in either of OpenStreetMap's formats.
bool try_osm(std::string_view bytes);
// Changes to a prepared map, whose checksum is then mended.
bool try_roads(std::string_view bytes);

struct Target {
  std::string_view name;
  bool (*run)(std::string_view bytes);
  std::string_view fixtures;  // A pattern for the names of those that it starts from.
  std::size_t most_bytes;     // In an input. Longer seeds are cut short, which JSON cannot bear.
};

inline constexpr std::array kTargets{
    Target{"state", try_state, "state-*.json", 8000},
    Target{"system", try_system, "system.json", 12'000},
    Target{"csv", try_csv, "*.csv", 1000},
    Target{"table", try_table, "", 1500},
    Target{"timestamp", try_timestamp, "", 200},
    Target{"mps", try_mps, "*.mps", 2000},
    Target{"osm", try_osm, "", 3000},
    Target{"roads", try_roads, "", 60},
};

// Its fixtures, and the files under seeds/, which include the inputs that once broke it.
std::vector<std::filesystem::path> seed_files(const Target& target);

}  // namespace sortie::fuzz
