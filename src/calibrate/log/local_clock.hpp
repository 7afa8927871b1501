#pragma once

#include <set>

#include "calibrate/log/call_log.hpp"

namespace sortie::calibrate {

// Puts a log's times on the local clock, by which demand is given.
class LocalClock {
 public:
  LocalClock(const LogOptions& options, bool is_named_utc)
      : options_(options), bare_is_utc_(options.utc || is_named_utc) {}

  // Counted from kLogEpoch.
  Seconds convert(Timestamp time);

  // Once all calls are in: says which clock they are on, and warns if it may not be the local one.
  void review(CallLog& log) const;

 private:
  void review_conversion(CallLog& log, const TimeZone& zone) const;
  void review_as_written(CallLog& log) const;

  const LogOptions& options_;
  bool bare_is_utc_;
  std::size_t times_ = 0;
  std::size_t with_offset_ = 0;
  std::size_t in_utc_ = 0;
  std::set<std::chrono::minutes> offsets_;
};

}  // namespace sortie::calibrate
