#pragma once

#include "calibrate/log/sample.hpp"
#include "calibrate/log/vocabulary.hpp"
#include "text/time_cell.hpp"

namespace sortie::calibrate {

// A column that holds dates or times, or several that hold the parts of one.
class TimeColumn {
 public:
  enum class Kind : std::uint8_t { kOther, kClock, kDate, kMoment };

  // Going by most of its cells. A number is as likely an id, unless `may_be_numeric`.
  TimeColumn(const SampledColumn& column, bool may_be_numeric);
  // A year, month and day, or an hour and perhaps its minute and second.
  TimeColumn(std::vector<const SampledColumn*> parts, Kind kind);
  static TimeColumn of_clock_times(const SampledColumn& column);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_numeric() const { return is_numeric_; }
  [[nodiscard]] bool is_in_parts() const { return is_in_parts_; }
  [[nodiscard]] const SampledColumn& column() const { return *parts_.front(); }
  [[nodiscard]] std::string title() const;
  [[nodiscard]] AsReceipt as_receipt() const { return as_receipt_; }

  // A time of day is given on 1970-01-01.
  [[nodiscard]] std::optional<Timestamp> read(const TableRow& row, DateOrder order) const;
  [[nodiscard]] std::string as_written(const TableRow& row) const;

  // For each sampled row, with day and month in whichever order fits.
  [[nodiscard]] const std::vector<std::optional<Timestamp>>& times() const { return times_; }
  [[nodiscard]] std::size_t readable() const;
  // The median time from this column to the other, in the rows that have both.
  [[nodiscard]] std::optional<Seconds> lead_over(const TimeColumn& other) const;

 private:
  [[nodiscard]] std::optional<Timestamp> parse(std::string_view cell, DateOrder order) const;
  [[nodiscard]] std::string joined(
      const std::function<std::string_view(const SampledColumn&)>& cell_of) const;
  void read_sample();

  std::vector<const SampledColumn*> parts_;
  Kind kind_ = Kind::kOther;
  bool is_numeric_ = false;
  bool is_in_parts_ = false;
  AsReceipt as_receipt_;
  std::vector<std::optional<Timestamp>> times_;
};

inline bool is_midnight(const Timestamp& time) {
  return time.wall_clock % std::chrono::days(1) == std::chrono::microseconds(0);
}

// Also 05:30 as "0530" or "530", and after the day on which some databases put a bare time.
std::optional<Timestamp> read_clock_cell(std::string_view cell);

// All the columns that hold dates or times.
std::vector<TimeColumn> find_time_columns(const LogSample& sample);

// What a flag names. Throws an InputError unless it holds dates or times.
TimeColumn named_time_column(const LogSample& sample, std::string_view flag, std::string_view name);

}  // namespace sortie::calibrate
