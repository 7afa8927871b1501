#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <random>
#include <string>
#include <string_view>

#include "formats/system_reader.hpp"
#include "sortie/error.hpp"
#include "text/file.hpp"

namespace sortie::test {

inline constexpr std::string_view kSystemText = R"({
  "format": "sortie-system/1", "name": "Two stations", "unit_types": ["BLS", "ALS"],
  "call_types": [
    {"id": "low", "weight": 1, "scene_s": 600, "handover_s": 300},
    {"id": "high", "weight": 4, "target_s": 480, "max_hold_s": 300, "mismatch_s": {"ALS": 60},
     "transport_probability": 0.75, "hospitals": ["South"],
     "scene_s": {"fixed": 100, "exp_mean": 200, "exp_cap": 900}}],
  "stations": [{"id": "Harbour", "lat": 45.0, "lon": 10.0, "capacity": 2},
               {"id": "Hill", "lat": 45.1, "lon": 10.1}],
  "hospitals": [{"id": "North", "lat": 45.2, "lon": 10.0}, {"id": "South", "lat": 44.9, "lon": 10.0}],
  "fleet": [{"id": "U1", "type": "ALS", "home": "Hill"}],
  "travel": {"speed_kmh": 50, "delay_mean_ratio": 0.5},
  "zones": [{"id": "Z1", "lat": 45.05, "lon": 10.05, "radius_km": 2}],
  "demand": "demand.csv"})";

inline constexpr std::string_view kDemandHeader = "zone,type,day,from,to,calls_per_hour\n";

// The text with the first `from` changed. It must be there.
inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result(text);
  return result.replace(result.find(from), from.size(), to);
}

// The InputError that `action` must throw.
template <typename Action>
InputError error_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error;
  }
  ADD_FAILURE() << "no error was thrown";
  return InputError("");
}

// A system file and its demand table in a folder that lasts as long as this object.
class SystemFiles {
 public:
  explicit SystemFiles(std::string_view system = kSystemText,
                       std::string_view demand_rows = "Z1,low,*,00:00,24:00,2\n") {
    create_folder(folder_);
    write_file(path(), system);
    write_file(folder_ / "demand.csv", std::string(kDemandHeader).append(demand_rows));
  }
  ~SystemFiles() { std::filesystem::remove_all(folder_); }
  SystemFiles(const SystemFiles&) = delete;
  SystemFiles& operator=(const SystemFiles&) = delete;

  [[nodiscard]] std::filesystem::path path() const { return folder_ / "system.json"; }
  [[nodiscard]] System load() const { return formats::load_system(path()); }
  [[nodiscard]] Findings findings() const {
    Findings found;
    formats::read_system(path(), found);
    return found;
  }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("sortie-" + std::to_string(std::random_device()()));
};

}  // namespace sortie::test
