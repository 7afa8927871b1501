#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "model/decision.hpp"
#include "text/timestamp.hpp"

namespace sortie::engine {

// A decision, with all that is needed to show it.
struct Answer {
  State state;
  Timestamp time;
  Decision decision;  // Its warnings begin with those about the state.
  std::string reason;
  std::string policy;
  std::uint64_t seed = 0;
  std::chrono::duration<double, std::milli> elapsed{};
};

inline std::string_view status_name(SolverStatus status) {
  if (status == SolverStatus::kFallback) return "fallback";
  return status == SolverStatus::kDeadline ? "deadline" : "complete";
}

}  // namespace sortie::engine
