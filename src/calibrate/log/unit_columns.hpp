#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Where a log says which unit a row is about, of what type it is, and where it took a patient.
class UnitColumns {
 public:
  UnitColumns(const LogSample& sample, const LogOptions& options);

  // Each is null if the log has none, or the user wants none used.
  [[nodiscard]] const SampledColumn* type_column() const { return type_; }
  [[nodiscard]] const SampledColumn* id_column() const { return id_; }

  // Adds the columns to those that the account lists.
  void note(LogAccount& account) const;

  // Adds the row's unit, as one of that call's. There must be a type column.
  void read(const TableReader& row, const ObservedVisit& visit, std::uint32_t call_row,
            LoggedUnits& units);

 private:
  LoggedUnitTypeIndex read_type(const TableReader& row, LoggedUnits& units);

  const SampledColumn* type_ = nullptr;
  const SampledColumn* id_ = nullptr;
  const SampledColumn* hospital_ = nullptr;
  std::unordered_map<std::string, LoggedUnitTypeIndex> types_;  // By code form.
};

}  // namespace sortie::calibrate
