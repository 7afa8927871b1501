#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "calibrate/observed_call.hpp"

namespace sortie::calibrate {

using LoggedUnitTypeIndex = Index<struct LoggedUnitTypeTag>;

// One unit's part in a call.
struct SentUnit {
  ObservedVisit visit;
  LoggedUnitTypeIndex type;
  std::uint32_t identity = 0;  // A hash that the rows of one unit at one call share.
  std::uint32_t call_row = 0;  // The row that stands for its call.
  bool names_hospital = false;
};

// The units that a log's calls were sent. It is empty unless the log gives their types.
struct LoggedUnits {
  static constexpr std::size_t kMostPerCall = 64;  // Any more are not looked at.
  static constexpr std::size_t kMostIds = 20'000;

  IndexedVector<LoggedUnitTypeIndex, std::string> types;
  std::unordered_map<std::string, LoggedUnitTypeIndex> type_by_id;  // By the id's code form.
  std::vector<SentUnit> sent;  // Those of one call stand together.

  [[nodiscard]] std::span<const SentUnit> of(const ObservedCall& call) const;

  // Brings each call's units together, each once, and points the call at them. `rows` is what
  // `call_row` counts in.
  void group_by_call(std::span<ObservedCall> rows);
};

}  // namespace sortie::calibrate
