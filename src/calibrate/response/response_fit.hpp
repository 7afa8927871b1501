#pragma once

#include <array>

#include "calibrate/duration_sample.hpp"
#include "calibrate/response/homes.hpp"
#include "calibrate/response/line_fit.hpp"

namespace sortie::calibrate {

// What a fitted figure rests on.
enum class Basis : std::uint8_t {
  kNone,      // The system's own figure stands.
  kMeasured,  // Status times give it.
  kInferred,  // It is what is left of a longer span, once the rest is accounted for.
  kTuned,     // It is set so that a simulation has the log's mean.
  kAssumed,
};
inline constexpr std::array<std::string_view, 5> kBasisNames{"none", "measured", "inferred",
                                                             "tuned", "assumed"};

// A pace is a mean time over the free-flow time, at the mean hour. It is 0 if there is none.
struct TypeFit {
  std::string id;
  bool is_ambulance = true;
  std::optional<ServiceTime> time_to_dispatch;
  DurationSample dispatches;
  double pace = 0;
  std::size_t drives = 0;
  Basis pace_basis = Basis::kNone;
  double tuning = 1;  // What the pace of those drives has been multiplied by.
  double ride_pace = 0;
  std::size_t rides = 0;
};

// Each hour of a weekday, and then of a Saturday or Sunday.
inline constexpr std::size_t kTrafficHours = 48;

// What a log tells of the time from a call's receipt until a unit is there.
struct ResponseFit {
  IndexedVector<CallTypeIndex, TypeFit> types;
  Basis dispatch_basis = Basis::kNone;
  std::size_t queued = 0;  // Calls that are left out of the time to dispatch.

  Seconds turnout;
  Basis turnout_basis = Basis::kNone;
  std::size_t turnouts = 0;

  // Of the system that was fitted, which paces are relative to.
  bool is_by_road = false;
  double speed_kmh = 0;
  double free_flow_kmh = 0;  // In a straight line, over the drives.

  double delay_mean_ratio = 0;
  Basis delay_basis = Basis::kNone;
  std::vector<double>
      slowness;  // For each of kTrafficHours. Empty if the hour makes no difference.
  std::size_t drives = 0;
  std::size_t implausible = 0;         // Further ones, which are left out.
  bool knows_starts = false;           // Otherwise each is taken to be the nearest station.
  double correlation = 0;              // Of ambulances' drives with what is expected of them.
  std::vector<Timing> examples;        // Some of those: the expected time, and the logged one.
  std::vector<std::string> misplaced;  // Such as "M3 at S4", for a unit whose home is another.

  [[nodiscard]] bool has_speeds() const { return drives > 0; }
  // Whether any speed of ambulances rests on drives whose starts cannot be the true ones.
  [[nodiscard]] bool has_doubtful_speeds() const;
  [[nodiscard]] ResponseFit without_speeds() const;
};

// Only the time to dispatch and the turnout, for a log whose stations are not known.
ResponseFit fit_leads_alone(const CallLog& log, const Runs& runs);

// The system has the log's call types first, and was made with these plans.
ResponseFit fit_response(const CallLog& log, const Runs& runs, const System& system,
                         const ResponsePlans& plans);

}  // namespace sortie::calibrate
