#pragma once

#include <list>
#include <optional>

#include "shadow/tally.hpp"

namespace sortie::shadow {

// Follows each waiting call, or need of one, until it has a unit. The advice to send one counts
// once, however often it was repeated or changed, and so does the advice to hold the call.
class CallJudge {
 public:
  // `grace` is the time that a dispatcher has to act.
  CallJudge(Tally& tally, Seconds grace) : tally_(tally), grace_(grace) {}

  // Judges earlier advice by this state, and then takes in its own.
  void observe(const std::shared_ptr<const Snapshot>& now);
  // No later state will tell any more.
  void close_all(Doubt doubt);

 private:
  struct Need {
    Call call;         // As in the state of the latest advice.
    std::string need;  // As in an order, and so empty without a response plan.
    std::string type;
    Advice first;  // Since when the advice has been to send a unit, or to send none.
    RecentAdvice advice{};
    std::optional<Advice> hold{};  // The first since then that passed over a unit.
    bool has_held = false;         // A hold has been counted already.
    std::string diverted{};        // The call has this unit, and waits only if that is diverted.

    [[nodiscard]] bool is(const Need& other) const {
      return call.id == other.call.id && need == other.need;
    }
  };
  using Needs = std::list<Need>;

  static Needs needs_in(const std::shared_ptr<const Snapshot>& now);
  static Subject subject_of(const Need& need, const Advice& advice);

  void settle_served(const Snapshot& now, const Needs& waiting);
  void settle(const Need& need, const Unit& unit, const Snapshot& now, const Needs& waiting);
  void settle_hold(const Need& need, const Unit& unit, const Needs& waiting);
  void close(const Need& need, Doubt doubt);
  void add_delay(const Need& need, Seconds waited, std::optional<Seconds> later);
  void carry_on(Need& need, const Need& before);

  Tally& tally_;
  Seconds grace_;
  Needs open_;
  std::vector<std::string> settled_;  // Calls whose advice this state has judged though they wait.
};

}  // namespace sortie::shadow
