#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "base/interface.hpp"
#include "lp/problem.hpp"
#include "model/decision.hpp"
#include "model/scenario.hpp"
#include "sortie/error.hpp"

namespace sortie {

// One first-stage choice. Exactly one alternative is carried out, and otherwise every unit carries
// on as it is: a free unit that the alternative does not name stays where it stands.
//
// Holding a call must cost something, or a second stage that knows the future would always prefer
// it. So a call that is already waiting can be taken only by a unit as it finishes a job, unless it
// is open.
struct Question {
  // Never empty. A QueueOrder changes nothing. Station orders all name the same available unit, and
  // if there are any, every alternative names that unit.
  std::vector<Order> alternatives;
  // Waiting calls that this decision has still to settle. An available unit may take one at once,
  // as part of the second stage, unless the alternatives are about that unit's station.
  std::vector<CallIndex> open_calls;
  // By alternative, what the driver adds for disturbing a crew and for driving to a station. It is
  // no part of the second stage. Those that are missing at the end are zero.
  std::vector<Cost> surcharges;

  [[nodiscard]] bool has_recalls() const {
    return std::ranges::any_of(alternatives,
                               [](const Order& order) { return recalled_by(order).has_value(); });
  }
  void add(const Order& order, Cost surcharge) {
    surcharges.resize(alternatives.size());
    surcharges.push_back(surcharge);
    alternatives.push_back(order);
  }
  [[nodiscard]] Cost surcharge(std::size_t alternative) const {
    return alternative < surcharges.size() ? surcharges[alternative] : Cost{};
  }
};

// A second-stage cost in one scenario, or a lower bound on it. It leaves out first_stage_cost().
struct Score {
  Cost cost;
  bool exact = false;
};

// The ways of tightening a bound, each far dearer than the one before.
enum class Step : std::uint8_t {
  kBorrow,  // Use the prices that another alternative's program has left.
  kRelaxation,
  kBinary,
};

// Routes that did well in a scenario. A later question of the same decision meets much the same
// scenario, and is solved sooner if it starts from them. They never change its optimum.
struct Lesson {
  struct Stop {
    UnitIndex unit;
    bool is_first = false;
    double received = 0;  // Of the call, in seconds from now, which is how it is known again.
  };
  std::vector<Stop> stops;
};

// A scenario that is past what a second stage can hold. Whoever has set a deadline needs an answer
// all the same, and falls back on a rule.
class TooLarge : public InputError {
 public:
  using InputError::InputError;
};

// The second stage of one question in one scenario. It is used by one thread at a time, and its
// results depend only on the sequence of calls made to it. Every method may throw DeadlineExpired.
class ScenarioProblem : public Interface {
 public:
  // A score for each alternative, from one root program that allows them all. Called first, once.
  virtual std::vector<Score> bound(const Deadline& deadline) = 0;

  // The one may come before bound(), and the other straight after it.
  virtual void learn(const Lesson& /*lesson*/) {}
  [[nodiscard]] virtual Lesson teach() const { return {}; }

  // The exact second-stage cost of one alternative.
  virtual Cost solve(std::size_t alternative, const Deadline& deadline) = 0;

  // A step towards that cost: the cost itself, or else a better bound. Enough steps reach it.
  virtual Score tighten(std::size_t alternative, const Deadline& deadline) {
    return {solve(alternative, deadline), true};
  }
  [[nodiscard]] virtual Step next_step(std::size_t /*alternative*/) const {
    return Step::kRelaxation;
  }

  // The program whose optimum solve() returns, with every column and no objective offset. Empty if
  // it has more than `max_columns` columns, or if this second stage is not a program.
  virtual std::optional<lp::Problem> full_program(std::size_t alternative,
                                                  std::size_t max_columns) = 0;

  // Frees what can be rebuilt, because many scenarios are waiting for their next solve().
  virtual void shrink() {}

  [[nodiscard]] virtual Work work() const = 0;
};

// A way to value the future: the itinerary model, the arc model, or the roll-out of a rule. It is
// called from several threads at once. It, the state and the question outlive the result.
using SecondStage = std::function<std::unique_ptr<ScenarioProblem>(const State&, const Question&,
                                                                   Scenario, const Deadline&)>;

}  // namespace sortie
