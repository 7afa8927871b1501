#pragma once

#include <chrono>
#include <exception>

namespace sortie {

// Unwinds a computation whose time is up. Whatever it passes through may only be destroyed.
class DeadlineExpired : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the deadline has passed"; }
};

// The moment by which a computation must stop. A default one never comes.
class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  Deadline() = default;
  explicit Deadline(Clock::time_point end) : end_(end) {}
  static Deadline after(Clock::duration span) { return Deadline(Clock::now() + span); }

  [[nodiscard]] bool is_set() const { return end_ != Clock::time_point::max(); }
  [[nodiscard]] bool expired() const { return is_set() && Clock::now() >= end_; }

  // Long loops call this at least once a millisecond.
  void check() const {
    if (expired()) throw DeadlineExpired();
  }

  // The deadline that leaves `share` of the time from now until this one.
  [[nodiscard]] Deadline portion(double share) const {
    if (!is_set()) return {};
    const Clock::time_point now = Clock::now();
    return Deadline(now + std::chrono::duration_cast<Clock::duration>((end_ - now) * share));
  }

 private:
  Clock::time_point end_ = Clock::time_point::max();
};

}  // namespace sortie
