#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sortie/error.hpp"
#include "sortie/options.hpp"
#include "sortie/system.hpp"

namespace sortie::api {

// A policy to simulate.
struct Entrant {
  std::string label{};  // Its name in the results. Empty for the policy's own.
  Options options{};    // Its `threads` and `deadline` are ignored.
  // For each decision. With one, the results depend on the computer and its load.
  std::optional<std::chrono::milliseconds> deadline{};
};

// The fields are the flags of `sortie simulate`.
struct SimulationOptions {
  std::vector<Entrant> policies{};
  std::optional<std::string> reference{};  // A label. Unset for `closest`, or else the first.
  std::vector<std::size_t> fleets{};       // Empty for the whole system.
  double start_hour = 0;                   // Since Monday 00:00.
  double hours = 24;
  double warm_up_hours = 0;
  double tail_hours = 0;
  std::size_t replications = 10;
  std::uint64_t seed = 1;   // Of the calls. A policy samples its futures with its own seed.
  std::size_t threads = 0;  // Zero means one for each core.
  bool html_report = false;
};

// One policy at one fleet size. A figure that there is no data for is NaN.
struct PolicyResult {
  std::string label;
  std::size_t fleet = 0;
  std::size_t calls = 0;
  double prt_s = 0;
  double rt_s = 0;
  double late_share = 0;
  // Its PRT over the reference's, with the 95% interval.
  double prt_ratio = 1;
  double prt_ratio_low = 1;
  double prt_ratio_high = 1;
};

struct SimulationResult {
  std::vector<PolicyResult> results;  // By fleet size, then in the order of the policies.
  std::vector<std::string> warnings;
  // What `sortie simulate` writes, with every other figure.
  std::string json;
  std::string csv;
  std::string html;  // Empty unless asked for.
};

// Runs every policy on the same calls. Throws InputError for unusable options.
[[nodiscard]] SimulationResult simulate(const System& system, const SimulationOptions& options);

}  // namespace sortie::api
