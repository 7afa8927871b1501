#pragma once

#include "calibrate/log/position_columns.hpp"
#include "calibrate/log/status_columns.hpp"
#include "calibrate/log/unit_columns.hpp"

namespace sortie::calibrate {

// Where a log says from which base each unit came, and to which hospital it went.
class TripColumns {
 public:
  TripColumns(const LogSample& sample, const LogOptions& options, const PositionColumns& scenes,
              const UnitColumns& units, LogAccount& account);

  // The row's trip, but for its call and its unit's type. New names are added to the lists.
  Trip read(const TableRow& row, const StatusTimes& times, LoggedTrips& trips);

 private:
  using Numbers = std::unordered_map<std::string, std::uint16_t>;

  struct PlaceColumns {
    const SampledColumn* name = nullptr;
    std::optional<PositionSource> position;
    Numbers numbers;
  };

  std::uint16_t read_place(const TableRow& row, PlaceColumns& columns,
                           std::vector<LoggedPlace>& places) const;

  const PositionColumns& scenes_;
  const SampledColumn* unit_;
  Numbers unit_numbers_;
  PlaceColumns base_;
  PlaceColumns hospital_;
};

}  // namespace sortie::calibrate
