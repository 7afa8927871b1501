#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Each milestone of a row, as the time after the call came.
using StatusTimes = std::array<std::optional<Seconds>, kMilestones>;

// Where a log keeps its times, and how it writes them.
class TimeColumns {
 public:
  TimeColumns(const LogSample& sample, const LogOptions& options, LogAccount& account);

  // When the row's call came, as written.
  [[nodiscard]] std::optional<Timestamp> received(const CsvReader& row) const;
  [[nodiscard]] std::string as_written(const CsvReader& row) const;

  [[nodiscard]] bool has_statuses() const;
  [[nodiscard]] StatusTimes statuses(const CsvReader& row, const Timestamp& received) const;
  [[nodiscard]] ObservedVisit visit(const StatusTimes& times) const;

  [[nodiscard]] bool has_time_of_day() const { return has_time_of_day_; }
  [[nodiscard]] bool is_named_utc() const { return date_->name.has({"utc", "gmt"}); }

 private:
  void choose_received(const LogSample& sample, const LogOptions& options);
  void choose_statuses(const LogSample& sample, const LogOptions& options, LogAccount& account);
  [[nodiscard]] std::optional<Timestamp> read(std::string_view cell) const;

  const SampledColumn* date_ = nullptr;  // With the time of day, unless `clock_` has that.
  const SampledColumn* clock_ = nullptr;
  std::array<const SampledColumn*, kMilestones> statuses_{};
  DateOrder order_ = DateOrder::kMonthFirst;
  bool is_numeric_ = false;
  bool has_time_of_day_ = true;
};

}  // namespace sortie::calibrate
