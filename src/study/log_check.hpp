#pragma once

#include <array>

#include "calibrate/response/runs.hpp"

namespace sortie {

// The responses to some calls, as logged or as simulated. Times are in seconds.
struct Responses {
  std::vector<double> sorted;
  calibrate::Moments whole;
  calibrate::Moments until_sent;  // The time to dispatch, and any wait for a unit.
  calibrate::Moments on_way;      // Turnout and driving.
  calibrate::Moments job;         // From being sent until coming free.

  [[nodiscard]] double quantile(double share) const;  // There must be a response.
};

// The same calls on both sides.
struct ResponsePair {
  Responses logged;
  Responses simulated;  // Of all the replications.
};

// The log's own responses beside those of `practice` in a system, for the log's latest calls.
struct LogCheck {
  static constexpr std::size_t kFewestCalls = 30;
  static constexpr Seconds kSpell = 4 * kHour;

  ResponsePair all;                                    // Of each call's first ambulance.
  IndexedVector<CallTypeIndex, ResponsePair> by_need;  // Of its first unit of each kind.
  std::array<ResponsePair, 24> by_hour;                // As `all`, by the hour of the day.
  Seconds from;                                        // On the log's clock.
  Seconds to;
  std::size_t replications = 0;
  // So many calls queued that the simulation was given up, and has no responses.
  bool is_overloaded = false;
  double waited_share = 0;  // Of simulated calls, for an ambulance to come free.
  // The different ambulances that are sent in a spell, on average. The log's are 0 without ids.
  double logged_ambulances = 0;
  double simulated_ambulances = 0;
  // Those of the fleet that the log never names, if it names others.
  std::vector<std::string> unlogged_units;
};

// None if the log has too few response times. The system has the log's call types first, and was
// made with these plans. The work is bounded, however long the log.
std::optional<LogCheck> check_against_log(const System& system, const calibrate::CallLog& log,
                                          const calibrate::TripRoles& roles,
                                          const calibrate::ResponsePlans& plans);

}  // namespace sortie
