#pragma once

#include "calibrate/log/position_columns.hpp"
#include "calibrate/log/time_columns.hpp"

namespace sortie::calibrate {

// Equal for rows that are alike throughout.
std::size_t hash_of_cells(const TableRow& row);

// Tells which rows belong to one call.
class CallIdentity {
 public:
  CallIdentity(const LogSample& sample, const LogOptions& options, const TimeColumns& times,
               const PositionColumns& positions, LogAccount& account);

  // Equal for the rows of one call. It may come round again, so it holds only within the window.
  [[nodiscard]] std::size_t key(const TableRow& row, const ObservedCall& call) const;
  [[nodiscard]] Seconds window() const {
    return likeness_ == Likeness::kPlace ? kSameScene : kLongestCall;
  }

  static constexpr Seconds kLongestCall = kHour * 12;
  static constexpr Seconds kSameScene = kMinute * 10;

 private:
  // What rows without an id must share.
  enum class Likeness : std::uint8_t { kAll, kTimeAndPlace, kPlace };

  const SampledColumn* id_ = nullptr;
  Likeness likeness_ = Likeness::kAll;
};

}  // namespace sortie::calibrate
