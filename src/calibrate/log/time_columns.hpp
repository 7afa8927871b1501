#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/time_content.hpp"

namespace sortie::calibrate {

// Where a log says when each call came, and how it writes its times.
class TimeColumns {
 public:
  struct Receipt {
    Timestamp time;              // As written.
    bool is_borrowed = false;    // From a later column, since the row's own is blank.
    bool is_date_alone = false;  // So it is on no zone's clock.
  };

  TimeColumns(const LogSample& sample, const LogOptions& options, LogAccount& account);

  [[nodiscard]] std::optional<Receipt> received(const TableRow& row) const;
  [[nodiscard]] std::string as_written(const TableRow& row) const;
  // Says that so many rows have borrowed their time.
  void note_borrowing(std::size_t rows, LogAccount& account) const;

  [[nodiscard]] bool has_time_of_day() const {
    return clock_ || date_->kind() == TimeColumn::Kind::kMoment;
  }
  [[nodiscard]] bool is_named_utc() const { return date_->column().name.has({"utc", "gmt"}); }
  [[nodiscard]] DateOrder order() const { return order_; }
  // The column with the time of day, if there is one.
  [[nodiscard]] const TimeColumn& receipt() const { return clock_ ? *clock_ : *date_; }
  [[nodiscard]] const std::vector<TimeColumn>& all() const { return all_; }

 private:
  void choose_received(const LogSample& sample, const LogOptions& options);
  void choose_spare();

  std::vector<TimeColumn> all_;
  std::optional<TimeColumn> date_;  // With the time of day, unless `clock_` has that.
  std::optional<TimeColumn> clock_;
  const TimeColumn* spare_ = nullptr;
  DateOrder order_ = DateOrder::kMonthFirst;
  bool has_dates_alone_ = false;  // In some rows.
};

}  // namespace sortie::calibrate
