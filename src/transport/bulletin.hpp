#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>

#include "engine/answer.hpp"
#include "os/worker.hpp"
#include "text/json.hpp"

namespace sortie::transport {

// Decisions and errors are numbered together from 1, so the higher serial is the later.
struct Advice {
  std::uint64_t serial = 0;
  os::Clock::time_point given;
  engine::Answer answer;
  Json json;  // As it went out.
};

struct Rejection {
  std::uint64_t serial = 0;
  os::Clock::time_point given;
  std::string message;
};

// Each is null until there has been one.
struct Latest {
  std::shared_ptr<const System> system;  // The one in force. An answer has its own.
  std::shared_ptr<const Advice> advice;
  std::shared_ptr<const Rejection> rejection;
};

// Since the start.
struct Tally {
  static constexpr std::array kLatencySeconds{0.005, 0.01, 0.025, 0.05, 0.1, 0.25,
                                              0.5,   1.0,  2.0,   5.0,  10.0};

  std::array<std::uint64_t, 3> decisions{};  // By SolverStatus.
  std::array<std::uint64_t, kLatencySeconds.size()> within{};
  double total_seconds = 0;
  std::uint64_t bad_states = 0;
  std::uint64_t faults = 0;
  std::uint64_t reloads = 0;
  bool is_system_stale = false;
  bool is_log_failing = false;
};

// What a service has answered, by whichever transport. Any thread may post or read, and none waits
// for a decision to do so.
class Bulletin {
 public:
  // Any but the first is a reload.
  void post_system(std::shared_ptr<const System> system);
  void post_advice(engine::Answer answer, Json json);
  void post_rejection(std::string message, bool is_fault);
  void note_system_stale(bool is_stale);
  void note_log_failing(bool is_failing);

  [[nodiscard]] Latest latest() const;
  [[nodiscard]] Tally tally() const;

 private:
  mutable std::mutex mutex_;
  std::uint64_t serial_ = 0;
  Latest latest_;
  Tally tally_;
};

}  // namespace sortie::transport
