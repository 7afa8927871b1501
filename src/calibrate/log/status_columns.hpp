#pragma once

#include "calibrate/log/time_columns.hpp"

namespace sortie::calibrate {

// Each milestone of a row, as the time after the call came.
using StatusTimes = std::array<std::optional<Seconds>, kMilestones>;

// Where a log says how each unit's job went on.
class StatusColumns {
 public:
  StatusColumns(const LogSample& sample, const LogOptions& options, const TimeColumns& times,
                LogAccount& account);

  [[nodiscard]] bool empty() const;
  [[nodiscard]] StatusTimes read(const TableRow& row, const TimeColumns::Receipt& receipt) const;
  [[nodiscard]] ObservedVisit visit(const StatusTimes& times) const;

 private:
  [[nodiscard]] bool is_taken(const TimeColumn& column) const;
  void choose_by_name(std::size_t milestone);
  void check_order(const LogOptions& options, LogAccount& account);
  void mention_unnamed(LogAccount& account) const;

  const TimeColumns& times_;
  std::array<std::optional<TimeColumn>, kMilestones> columns_;
};

}  // namespace sortie::calibrate
