#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Where a log keeps its positions, and in what system.
class PositionColumns {
 public:
  // Throws an InputError if it has none that can be used.
  PositionColumns(const LogSample& sample, const LogOptions& options, LogAccount& account);

  [[nodiscard]] std::optional<formats::Coordinates> position(const TableRow& row) const;
  [[nodiscard]] std::string as_written(const TableRow& row) const;

  // Two columns, or one that holds both numbers.
  struct Source {
    const SampledColumn* north = nullptr;
    const SampledColumn* east = nullptr;  // Null if `north` holds both.

    [[nodiscard]] std::optional<formats::WrittenPoint> read(std::string_view north_cell,
                                                            std::string_view east_cell) const;
    [[nodiscard]] std::optional<formats::WrittenPoint> sampled(std::size_t row) const;
    // The sampled points, other than placeholders.
    [[nodiscard]] std::vector<formats::WrittenPoint> points() const;
    [[nodiscard]] std::string title() const;
    [[nodiscard]] std::string as_written(const TableRow& row) const;
  };

  // The position of some other place that the log gives, such as a base, in the same system.
  [[nodiscard]] std::optional<Source> other_source(const LogSample& sample,
                                                   bool (*is_named)(const ColumnName&)) const;
  [[nodiscard]] std::optional<formats::Coordinates> position(const TableRow& row,
                                                             const Source& source) const;

 private:
  void choose_system(const LogSample& sample, const LogOptions& options, LogAccount& account);

  Source source_;
  formats::CoordinateSystem system_ = formats::CoordinateSystem::kDegrees;
  bool is_swapped_ = false;
};

}  // namespace sortie::calibrate
