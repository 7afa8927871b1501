#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "base/interface.hpp"
#include "model/plan.hpp"

namespace sortie {

struct ScoredAlternative {
  Order order;
  Cost cost;            // First stage plus mean second stage, or a lower bound on that.
  bool exact = true;    // False if `cost` is the bound that ruled the alternative out.
  Cost standard_error;  // Of the difference from the best alternative.
};

enum class SolverStatus : std::uint8_t {
  kComplete,
  kDeadline,  // Fewer scenarios than planned.
  kFallback,  // A rule answered in place of the policy.
};

// Effort in units that do not depend on the computer or its load.
struct Work {
  std::uint64_t programs = 0;  // Second stages solved: roots, and alternatives.
  std::uint64_t pivots = 0;
  std::uint64_t pricing_rounds = 0;
  std::uint64_t columns = 0;
  std::uint64_t labels = 0;  // Partial itineraries extended, or arcs priced.

  Work& operator+=(const Work& other) {
    programs += other.programs;
    pivots += other.pivots;
    pricing_rounds += other.pricing_rounds;
    columns += other.columns;
    labels += other.labels;
    return *this;
  }
};

// How far a decision got. Nothing else about it depends on the clock or the computer, so with this
// it can be made again.
struct Progress {
  struct Sample {
    std::size_t scenarios = 0;
    bool cut_short = false;  // By the deadline.
  };
  struct Interruption {
    std::size_t questions = 0;  // Answered before it, the forced ones included.
    std::string cause;
  };

  std::vector<Sample> samples;  // One for each question whose alternatives were ranked.
  std::optional<Interruption> interruption;  // After which the fallback gave the missing orders.
  std::optional<std::string> fault;          // For which the fallback gave all the orders.
};

struct Decision {
  // To be carried out in sequence. The event's call has one, and so has every free unit unless all
  // stations are full. A waiting call with no order stays waiting.
  std::vector<Order> orders;
  // For the event's call or unit, best first. Rules give none.
  std::vector<ScoredAlternative> alternatives;
  std::optional<Seconds> review_in;  // Set if calls stay waiting, or a crew will need an order.
  SolverStatus status = SolverStatus::kComplete;
  std::size_t scenarios = 0;
  Work work;
  Progress progress;
  std::vector<std::string> warnings;
};

// Turns states of one system into decisions. The answer depends on the state alone, never on
// earlier calls. One object serves one thread at a time.
class Policy : public Interface {
 public:
  virtual Decision decide(const State& state, const Deadline& deadline) = 0;

  // The decision that made this progress, however long it takes now. Only its work may differ.
  virtual Decision repeat(const State& state, const Progress& /*progress*/) {
    return decide(state, {});
  }
};

}  // namespace sortie
