#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/interface.hpp"
#include "model/decision.hpp"
#include "rules/options.hpp"
#include "rules/recalls.hpp"
#include "rules/round.hpp"
#include "rules/stations.hpp"

namespace sortie {

// Chooses which units go to which waiting calls. This is where the rules differ most.
class Dispatcher : public Interface {
 public:
  // Called only if a call is waiting and a unit is available.
  virtual void dispatch(Round& round) = 0;
};

// A policy that looks at no scenarios and ignores the deadline: a dispatcher, and then a station
// rule for the free units that are left.
class Rule final : public Policy {
 public:
  Rule(Round round, std::unique_ptr<Dispatcher> dispatcher, StationChooser stations, bool moves_up,
       Recalls recalls);

  Decision decide(const State& state, const Deadline& deadline) override;

  // A decision that uses only the pairs which pass the filter. It lasts until the next call.
  const Plan& plan(const State& state, const PairFilter& filter);

  [[nodiscard]] std::optional<Seconds> review_in() const;

 private:
  Round round_;
  std::unique_ptr<Dispatcher> dispatcher_;
  StationChooser stations_;
  bool moves_up_;
  Recalls recalls_;
  bool tried_every_move_up_ = true;
};

// Every name that make_rule accepts.
std::vector<std::string> rule_names();

// The system must outlive the rule. Throws InputError for an unknown name.
std::unique_ptr<Rule> make_rule(const System& system, std::string_view name,
                                const RuleOptions& options, const Guards& guards = {});

}  // namespace sortie
