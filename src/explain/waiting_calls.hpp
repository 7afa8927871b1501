#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "explain/situation.hpp"

namespace sortie::explain {

enum class WaitCause : std::uint8_t {
  kNoneInService,  // No unit in the state may take the call, or all that may are used by it.
  kNoneFree,       // All that may are busy, resting or off duty.
  kOthersFirst,    // The free ones go to other calls.
  kBetterUnit,     // The promised unit should serve it better than any spare one.
  kUnitKept,       // A spare unit could go, and is not sent.
};

// As in the JSON.
std::string_view cause_name(WaitCause cause);

// The account of a call that a decision leaves without a unit.
struct WaitingCall {
  CallIndex call;
  bool is_urgent = false;
  Seconds waited;
  WaitCause cause = WaitCause::kNoneInService;
  std::optional<Relief> promise;  // No other call has the same unit.
  // Of the spare units that may take it: the nearest of those whose type fits best, and a nearer
  // one of another type. If the search was cut short, they are merely examples.
  std::optional<Spare> spare;
  std::optional<Spare> nearer_spare;
  bool is_search_complete = true;
  // The nearest crew on a break that it may interrupt, of those whose type fits best.
  std::optional<Spare> resting;
  // Without a spare unit: one that would do, but for filling another need of the call.
  std::optional<UnitIndex> used;
  // Without a promise: a first responder that would do, once an ambulance has relieved it.
  std::optional<UnitIndex> detained;
  // Without a promise: a unit that would do, but for the end of its shift.
  std::optional<UnitIndex> leaving;
  // The waiting calls that come before it for a type of unit that it may take, and the last one.
  std::size_t calls_ahead = 0;
  std::optional<CallIndex> behind;
  std::optional<bool> misses_target;  // Unknown without a promise, until the target has passed.
  std::string reason;
};

// By priority, and without their reasons.
std::vector<WaitingCall> waiting_calls(const Situation& facts);

}  // namespace sortie::explain
