#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

#include "policy/factory.hpp"

namespace sortie::bench {

inline constexpr Seconds kFridayEvening = 4 * kDay + 18 * kHour;

// The folder of a public case if SORTIE_DATA has it, and otherwise that of the demo city.
std::filesystem::path city_folder(const std::string& name = "rio");

// A fleet of that city, with states recorded on Friday evenings under `matching`. Ten units are
// overloaded, and thirty are not.
struct Workload {
  System system;
  std::vector<State> states;
};
const Workload& workload(std::size_t fleet);

// "default", "itinerary", "arc" or "integer", the last three at the paper's settings.
PolicyOptions named_options(const std::string& name);

template <typename Task>
double seconds_for(Task task) {
  const auto start = std::chrono::steady_clock::now();
  task();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace sortie::bench
