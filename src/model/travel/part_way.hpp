#pragma once

namespace sortie {

// How the second stage sees a unit on its way to a station, unless Travel::is_straight(). A matrix
// does not say where the road runs, so the drive to a call changes evenly from what it is at the
// start of the way to what it is from the station. All times are seconds of free flow.
struct PartWay {
  double length = 0;
  double from_start = 0;
  double from_station = 0;
  double turnout = 0;  // Added once the unit has arrived.

  [[nodiscard]] double drive_after(double driven) const {
    if (driven >= length) return from_station + turnout;
    return from_start + (from_station - from_start) * (driven / length);
  }
};

}  // namespace sortie
