#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sortie/error.hpp"
#include "sortie/options.hpp"
#include "sortie/system.hpp"

namespace sortie::engine {
class Engine;
}

namespace sortie::api {

enum class Action : std::uint8_t { kDispatch, kQueue, kStation, kBreak };

// The ids are the state's and the system's. Those that the action does not use are empty.
struct Order {
  Action action = Action::kQueue;
  std::string unit;
  std::string call;
  std::string hospital;
  std::string station;
  std::optional<double> eta_s;  // The expected drive to the scene or the station.
  std::string need{};           // For a call with a response plan: the call type of the need.
  std::string from_call{};  // For a diversion: the call that the unit leaves, which waits again.
  std::string replaces{};  // For a swap: the unit that was on its way to the call, and is now free.
};

// An order that a look-ahead policy weighed. Costs are in seconds of penalised response time.
struct Alternative {
  Order order;
  double cost = 0;
  bool exact = true;          // False if `cost` is only the bound that ruled it out.
  double standard_error = 0;  // Of its difference from the best.
};

enum class DecisionStatus : std::uint8_t {
  kComplete,
  kDeadline,  // Fewer scenarios than planned.
  kFallback,  // A rule answered in place of the policy.
};

enum class WaitCause : std::uint8_t {
  kNoneInService,  // No unit in the state may take the call.
  kNoneFree,       // All that may are busy.
  kOthersFirst,    // The free ones go to other calls.
  kBetterUnit,     // The unit that it waits for should serve it better than any free one.
  kUnitKept,       // A free unit could go, and is not sent.
};

// A call, or one need of it, that a decision leaves without a unit.
struct WaitingCall {
  std::string call;
  bool urgent = false;
  double waited_s = 0;
  WaitCause cause = WaitCause::kNoneInService;
  std::size_t calls_ahead = 0;  // Waiting calls that come first for the units that it may take.
  // The busy unit that it waits for, or empty. It is a forecast, and no two calls have the same.
  std::string unit;
  std::optional<double> eta_s;        // From now until that unit should arrive.
  std::optional<bool> misses_target;  // Empty if that cannot be told yet.
  std::string reason;
  std::string need{};  // For a call with a response plan.
};

struct Decision {
  std::vector<Order> orders;  // To be carried out in sequence.
  std::string reason;
  std::optional<double> review_in_s;  // When to ask again, for a waiting call or a crew.
  std::vector<std::string> warnings;
  DecisionStatus status = DecisionStatus::kComplete;
  std::vector<Alternative> alternatives;  // Best first. A rule gives none.
  std::size_t scenarios = 0;              // The sampled futures that they were scored on.
  std::string json;                       // What `sortie serve` would write, without the line end.
  std::vector<std::string> reasons{};     // One for each order.
  std::vector<WaitingCall> waiting{};     // By priority.
};

// Answers the states of one system. An answer never depends on earlier ones. One object serves one
// thread at a time, and keeps its own worker threads between calls.
class Dispatcher {
 public:
  // Throws InputError for unusable options.
  explicit Dispatcher(const System& system, const Options& options = {});
  ~Dispatcher();
  // One that has been moved from may only be assigned to or destroyed.
  Dispatcher(Dispatcher&& other) noexcept;
  Dispatcher& operator=(Dispatcher&& other) noexcept;

  // Takes the text of a state file. Throws InputError if it cannot be answered, and stays usable.
  [[nodiscard]] Decision decide(std::string_view state_json);

 private:
  std::unique_ptr<engine::Engine> engine_;
};

}  // namespace sortie::api
