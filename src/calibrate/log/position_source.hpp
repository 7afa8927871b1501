#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

// Finding the columns of a log that hold positions.
namespace sortie::calibrate {

// Two columns, or one that holds both numbers.
struct PositionSource {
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

// Every pair of columns, and every single one, that holds positions.
std::vector<PositionSource> find_sources(const LogSample& sample);

// That of the scenes. Throws an InputError if nothing looks like one.
PositionSource choose_source(const LogSample& sample, const LogOptions& options,
                             LogAccount& account);

// There must be at least one.
formats::WrittenPoint median_point(std::vector<formats::WrittenPoint> points);

// The system of the points around `middle`, if that can be told.
std::optional<formats::CoordinateSystem> system_of(const formats::WrittenPoint& middle,
                                                   const LogSample& sample,
                                                   const LogOptions& options);

}  // namespace sortie::calibrate
