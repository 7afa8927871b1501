#pragma once

#include <string>
#include <vector>

#include "calibrate/calibration.hpp"

// What a new system takes where its log tells nothing: round figures for an urban service, to be
// replaced by its own.
namespace sortie::calibrate {

inline constexpr ServiceTime kUsualScene{Seconds(480), Seconds(480)};
inline constexpr ServiceTime kUsualHandover{Seconds(900), Seconds(600)};
inline constexpr double kUsualTransportShare = 0.7;
inline constexpr Seconds kUsualDriveToHospital{720};
inline constexpr Seconds kUsualDriveToScene{300};
inline constexpr ServiceTime kUsualStay{Seconds(480), Seconds(420)};  // Of a first responder.
// The most of their time that assumed first responders spend on calls.
inline constexpr double kUsualFirstResponderLoad = 0.25;
inline constexpr Seconds kUsualTimeToDispatch{90};
inline constexpr Seconds kUsualTurnout{60};
inline constexpr int kUsualSpeedKmh = 45;
inline constexpr double kUsualDelayRatio = 0.25;
inline constexpr int kUrgentWeight = 4;
inline constexpr int kUrgentTargetS = 540;
inline constexpr int kFirstResponseTargetS = 300;
inline constexpr int kRoutineTargetS = 1200;

// The estimate with no gaps.
JobEstimate with_usual_values(const JobEstimate& job);

// Says in a sentence what that fills in, if anything.
void note_usual_values(const JobEstimate& job, std::vector<std::string>& assumptions);

}  // namespace sortie::calibrate
