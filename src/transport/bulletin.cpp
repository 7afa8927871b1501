#include "transport/bulletin.hpp"

namespace sortie::transport {

// What is replaced is freed after the lock, since it may be the last hold on a large system.
void Bulletin::post_system(std::shared_ptr<const System> system) {
  const std::lock_guard lock(mutex_);
  if (latest_.system) ++tally_.reloads;
  latest_.system.swap(system);
}

void Bulletin::post_advice(engine::Answer answer, Json json) {
  const double seconds = std::chrono::duration<double>(answer.elapsed).count();
  const auto advice =
      std::make_shared<Advice>(Advice{0, os::Clock::now(), std::move(answer), std::move(json)});
  std::shared_ptr<const Advice> other = advice;
  const std::lock_guard lock(mutex_);
  advice->serial = ++serial_;
  latest_.advice.swap(other);
  ++tally_.decisions.at(static_cast<std::size_t>(advice->answer.decision.status));
  tally_.total_seconds += seconds;
  for (std::size_t i = 0; i < tally_.within.size(); ++i) {
    if (seconds <= Tally::kLatencySeconds[i]) ++tally_.within[i];
  }
}

void Bulletin::post_rejection(std::string message, bool is_fault) {
  const std::lock_guard lock(mutex_);
  latest_.rejection =
      std::make_shared<Rejection>(Rejection{++serial_, os::Clock::now(), std::move(message)});
  ++(is_fault ? tally_.faults : tally_.bad_states);
}

void Bulletin::note_system_stale(bool is_stale) {
  const std::lock_guard lock(mutex_);
  tally_.is_system_stale = is_stale;
}

void Bulletin::note_log_failing(bool is_failing) {
  const std::lock_guard lock(mutex_);
  tally_.is_log_failing = is_failing;
}

Latest Bulletin::latest() const {
  const std::lock_guard lock(mutex_);
  return latest_;
}

Tally Bulletin::tally() const {
  const std::lock_guard lock(mutex_);
  return tally_;
}

}  // namespace sortie::transport
