#pragma once

#include "calibrate/log/position_source.hpp"

namespace sortie::calibrate {

// Where a log keeps its positions, and in what system.
class PositionColumns {
 public:
  // Throws an InputError if it has none that can be used.
  PositionColumns(const LogSample& sample, const LogOptions& options, LogAccount& account);

  [[nodiscard]] std::optional<formats::Coordinates> position(const TableRow& row) const;
  [[nodiscard]] std::string as_written(const TableRow& row) const;

  // The position of some other place that the log gives, such as a base, in the same system.
  [[nodiscard]] std::optional<PositionSource> other_source(
      const LogSample& sample, bool (*is_named)(const ColumnName&)) const;
  [[nodiscard]] std::optional<formats::Coordinates> position(const TableRow& row,
                                                             const PositionSource& source) const;

 private:
  void choose_system(const LogSample& sample, const LogOptions& options, LogAccount& account);

  PositionSource source_;
  formats::CoordinateSystem system_ = formats::CoordinateSystem::kDegrees;
  bool is_swapped_ = false;
};

}  // namespace sortie::calibrate
