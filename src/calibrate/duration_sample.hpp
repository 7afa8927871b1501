#pragma once

#include <cstdint>
#include <vector>

#include "calibrate/moments.hpp"
#include "model/service_time.hpp"

namespace sortie::calibrate {

// The durations that were seen, in seconds: their moments, and their counts in bins about 5% wide.
class DurationSample {
 public:
  void add(double seconds);  // Not negative.
  void add(const DurationSample& other);

  [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(moments_.count); }
  [[nodiscard]] bool is_enough() const { return moments_.is_enough(); }
  [[nodiscard]] double mean() const { return moments_.mean(); }
  // The duration that this share of them is under. There must be one.
  [[nodiscard]] double quantile(double share) const;

  // It has their mean. It is log-normal if that comes clearly nearer to their quantiles than a
  // fixed time and an exponential do.
  [[nodiscard]] ServiceTime service_time() const;

 private:
  [[nodiscard]] double misfit(const ServiceTime& time) const;

  Moments moments_;
  std::vector<std::uint32_t> bins_;
};

// The duration that this share of draws is under, for a share below 1.
Seconds quantile_of(const ServiceTime& time, double share);

}  // namespace sortie::calibrate
