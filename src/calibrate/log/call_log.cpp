#include "calibrate/log/call_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "calibrate/log/call_identity.hpp"
#include "calibrate/log/label_columns.hpp"
#include "calibrate/log/local_clock.hpp"
#include "calibrate/log/other_services.hpp"
#include "calibrate/log/plausibility.hpp"
#include "calibrate/log/position_columns.hpp"
#include "calibrate/log/status_columns.hpp"
#include "calibrate/log/trip_columns.hpp"
#include "calibrate/log/unit_columns.hpp"
#include "calibrate/zoning.hpp"
#include "formats/limits.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

class LogReader {
 public:
  LogReader(const LogSample& sample, const LogOptions& options, CallLog& log)
      : sample_(sample), options_(options), log_(log) {}

  void read() {
    log_.whole_days = !times_.has_time_of_day();
    log_.calls.reserve(sample_.log_rows());
    keys_.reserve(sample_.log_rows());
    if (keeps_units_ || keeps_activity_) unit_columns_.note(account_);
    if (keeps_units_) log_.units.sent.reserve(sample_.log_rows());
    if (keeps_activity_) log_.activity.jobs.reserve(sample_.log_rows());
    if (options_.keeps_trips && !statuses_.empty() && !log_.whole_days) {
      trip_columns_.emplace(sample_, options_, positions_, unit_columns_, account_);
      log_.trips.all.reserve(sample_.log_rows());
    }
    for (TableReader table = sample_.reread(); table.next_row(); ++account_.rows) read_row(table);
    times_.note_borrowing(borrowed_, account_);
    if (log_.calls.empty()) refuse_for_want_of_calls();
    merge_rows();
    drop_strays();
    if (!log_.whole_days) spread_placeholder_times(log_);
    if (keeps_activity_) finish_activity();
    std::ranges::sort(log_.calls, {}, [](const ObservedCall& call) {
      return std::pair(call.received, call.number);
    });
    log_.trips.follow(log_.calls);
    if (log_.whole_days) spread_over_days(log_);
    clock_.review(log_);
    warn_of_other_services(sample_, options_, account_);
    warn_of_losses();
    question_calls(log_);
  }

 private:
  template <typename Columns>
  void skip(SkipReason reason, const TableReader& row, const Columns& columns) {
    SkippedRows& skipped = account_.skipped_for(reason);
    ++files_[row.file_index()].lost;
    if (skipped.count++ > 0) return;
    const std::string text = columns.as_written(row);
    skipped.example = fmt::format(
        "{} on {}{}", trim(text).empty() ? "a blank" : in_quotes(text), row.place(),
        row.source_name() == sample_.name() ? "" : " of " + printable(row.source_name()));
  }

  void read_row(const TableReader& row) {
    if (!sieve_.passes(row)) {
      ++account_.skipped_for(SkipReason::kFilteredOut).count;
      return;
    }
    const std::optional<TimeColumns::Receipt> receipt = times_.received(row);
    if (!receipt) return skip(SkipReason::kNoTime, row, times_);
    const std::optional<formats::Coordinates> position = positions_.position(row);
    if (!position) return skip(SkipReason::kNoPosition, row, positions_);
    const Location location = position->location();
    if (options_.region && !options_.region->contains(location)) {
      if (!first_outside_) first_outside_ = position;
      return skip(SkipReason::kOutsideRegion, row, positions_);
    }
    ++files_[row.file_index()].used;
    borrowed_ += receipt->is_borrowed ? 1U : 0U;
    const Seconds received =
        receipt->is_date_alone ? receipt->time.since(kLogEpoch) : clock_.convert(receipt->time);
    const StatusTimes statuses = statuses_.read(row, *receipt);
    const ObservedVisit visit = statuses_.visit(statuses);
    const std::uint32_t number = add_call(row, {received, location, read_type(row), visit.job});
    if (keeps_units_) unit_columns_.read(row, visit, number, log_.units);
    const LoggedUnitTypeIndex type =
        keeps_units_ ? log_.units.sent.back().type : LoggedUnitTypeIndex();
    if (trip_columns_) {
      Trip& trip = log_.trips.all.emplace_back(trip_columns_->read(row, statuses, log_.trips));
      trip.call = number;
      if (keeps_units_) trip.unit_type = static_cast<std::uint16_t>(type.value());
    }
    if (keeps_activity_)
      log_.activity.add(row.cell(unit_columns_.id_column()->index), type, received, visit);
  }

  // Returns its number. The rows of a call mostly stand together, and then take the room of one.
  std::uint32_t add_call(const TableRow& row, ObservedCall call) {
    const std::uint64_t whole = identity_.key(row, call);
    const std::pair key(static_cast<std::uint32_t>(whole >> 32U),
                        static_cast<std::uint32_t>(whole));
    if (!keys_.empty() && keys_.back().key == key && log_.calls.back().received == call.received) {
      absorb_row(log_.calls.back(), call);
    } else {
      call.number = static_cast<std::uint32_t>(log_.calls.size());
      keys_.push_back({key, call.number});
      log_.calls.push_back(call);
    }
    return log_.calls.back().number;
  }

  // A call keeps its earliest row, with the job of the unit that carried the patient or else
  // stayed longest.
  void absorb_row(ObservedCall& call, const ObservedCall& repeat) {
    if (repeat.job.rank() > call.job.rank()) call.job = repeat.job;
    ++account_.skipped_for(SkipReason::kSameCall).count;
  }

  CallTypeIndex read_type(const TableReader& row) {
    if (type_column_ == nullptr) return {};
    std::string_view value = without_zero_fraction(row.cell(type_column_->index));
    if (value.empty()) value = "(blank)";
    const auto [entry, is_new] = types_.try_emplace(code_form(value), log_.types.size());
    if (is_new && log_.types.add(std::string(value)).value() == limits::kCodes) {
      row.fail(
          fmt::format("the column {} has over {} different values, too many for call types. "
                      "Name another with --type",
                      in_quotes(type_column_->title), limits::kCodes));
    }
    return entry->second;
  }

  void merge_rows() {
    std::vector<ObservedCall>& calls = log_.calls;
    std::ranges::sort(keys_, [&](const RowKey& a, const RowKey& b) {
      if (a.key != b.key) return a.key < b.key;
      return std::pair(calls[a.row].received, a.row) < std::pair(calls[b.row].received, b.row);
    });
    const RowKey* first = nullptr;
    for (const RowKey& next : keys_) {
      if (first == nullptr || next.key != first->key ||
          calls[next.row].received - calls[first->row].received > identity_.window()) {
        first = &next;
        continue;
      }
      absorb_row(calls[first->row], calls[next.row]);
      calls[next.row].number = first->row;
    }
    keys_ = std::vector<RowKey>();
    for (SentUnit& unit : log_.units.sent) unit.call_row = calls[unit.call_row].number;
    for (Trip& trip : log_.trips.all) {
      const ObservedCall& own = calls[trip.call];
      if (own.number != trip.call) trip.join(own.number, own.received - calls[own.number].received);
    }
    log_.units.group_by_call(calls);
    std::size_t kept = 0;
    for (std::size_t row = 0; row < calls.size(); ++row) {
      if (calls[row].number == row) calls[kept++] = calls[row];
    }
    calls.resize(kept);
  }

  void finish_activity() {
    log_.activity.drop_repeats();
    log_.activity.types = log_.units.types;
    if (!keeps_units_) log_.activity.types.add("ambulance");
  }

  void drop_strays() {
    const Location middle = middle_of(log_.calls);
    const double radius = options_.radius_km ? *options_.radius_km : reach_km(log_.calls, middle);
    const std::size_t strays = std::erase_if(log_.calls, [&](const ObservedCall& call) {
      return distance_km(middle, call.location) > radius;
    });
    if (log_.calls.empty())
      sample_.fail("no call lies within --radius-km. Raise it", "--radius-km");
    if (strays == 0) return;
    account_.skipped_for(SkipReason::kOutsideRegion).count += strays;
    account_.assumptions.push_back(
        fmt::format("Positions over {:.0f} km from {:.2f}, {:.2f} are mistakes. --radius-km sets "
                    "that distance.",
                    radius, middle.latitude(), middle.longitude()));
  }

  [[noreturn]] void refuse_for_want_of_calls() const {
    if (first_outside_) {
      sample_.fail("no call lies in the region of the stations: " +
                   options_.region->complaint(*first_outside_));
    }
    if (const SkippedRows& rows = account_.skipped_for(SkipReason::kNoPosition); rows.count > 0) {
      sample_.fail(fmt::format("no call has a usable position; the first has {}. Name the columns "
                               "with --lat and --lon, or --location",
                               rows.example),
                   "--location");
    }
    if (const SkippedRows& rows = account_.skipped_for(SkipReason::kNoTime); rows.count > 0) {
      sample_.fail(fmt::format("no call has a readable time; the first has {}. Check --time and "
                               "--dates",
                               rows.example),
                   "--time");
    }
    sample_.fail(fmt::format("no row passes --where. {}. A * stands for any text",
                             sieve_.commonest_values()),
                 "--where");
  }

  void warn_of_losses() {
    for (std::size_t file = 0; file < files_.size(); ++file) {
      if (files_[file].used > 0 || files_[file].lost == 0) continue;
      account_.warnings.push_back(fmt::format(
          "No row of {} is a usable call. Check that its columns are named as in the other files.",
          printable(sample_.files()[file].name)));
    }
    const std::size_t wanted = account_.rows - account_.skipped_for(SkipReason::kFilteredOut).count;
    for (const auto& [reason, fault] : {std::pair(SkipReason::kNoTime, "no readable time"),
                                        std::pair(SkipReason::kNoPosition, "no usable position"),
                                        std::pair(SkipReason::kOutsideRegion, "a far position")}) {
      const SkippedRows& rows = account_.skipped_for(reason);
      if (50 * rows.count < wanted) continue;
      account_.warnings.push_back(fmt::format(
          "{} of {} rows have {}{}{}. If they are real calls, demand is understated.", rows.count,
          wanted, fault, rows.example.empty() ? "" : ", such as ", rows.example));
    }
  }

  struct RowKey {
    std::pair<std::uint32_t, std::uint32_t> key;  // In halves, so that the whole needs no padding.
    std::uint32_t row;
  };

  struct FileRows {
    std::size_t used = 0;
    std::size_t lost = 0;
  };

  const LogSample& sample_;
  const LogOptions& options_;
  CallLog& log_;
  LogAccount& account_ = log_.account;
  RowSieve sieve_{sample_, options_.filters};
  PositionColumns positions_{sample_, options_, account_};
  TimeColumns times_{sample_, options_, account_};
  StatusColumns statuses_{sample_, options_, times_, account_};
  UnitColumns unit_columns_{sample_, options_};
  bool keeps_units_ = options_.keeps_units && unit_columns_.type_column() != nullptr;
  bool keeps_activity_ = options_.keeps_activity && unit_columns_.id_column() != nullptr;
  CallIdentity identity_{sample_, options_, times_, positions_, account_};
  const SampledColumn* type_column_ =
      choose_type_column(sample_, options_, unit_columns_.type_column(), account_);
  std::optional<TripColumns> trip_columns_;
  LocalClock clock_{options_, times_.is_named_utc()};
  std::unordered_map<std::string, CallTypeIndex> types_;
  std::vector<RowKey> keys_;  // One for each of the calls, until rows are merged.
  std::optional<formats::Coordinates> first_outside_;
  std::vector<FileRows> files_{sample_.files().size()};
  std::size_t borrowed_ = 0;
};

}  // namespace

CallLog read_call_log(std::vector<TableFile> files, const LogOptions& options) {
  const LogSample sample(std::move(files), options.sheet, options.code_page);
  CallLog log{
      .name = sample.name(),
      .account = {.assumptions = sample.notes().assumptions, .warnings = sample.notes().warnings}};
  LogReader(sample, options, log).read();
  return log;
}

CallLog read_call_log(std::istream& input, const std::string& source_name,
                      const LogOptions& options) {
  return read_call_log({TableFile::in_memory(input, source_name, limits::kListBytes)}, options);
}

}  // namespace sortie::calibrate
