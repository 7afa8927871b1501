#pragma once

#include <list>

#include "shadow/tally.hpp"

namespace sortie::shadow {

// Follows the orders that answer no waiting call: stations, move-ups, homecomings, breaks and
// swaps.
class UnitJudge {
 public:
  // `grace` is the time that a dispatcher has to act.
  UnitJudge(Tally& tally, Seconds grace) : tally_(tally), grace_(grace) {}

  // Judges earlier advice by this state, and then takes in its own.
  void observe(const std::shared_ptr<const Snapshot>& now);
  // No later state will tell any more.
  void close_all(Doubt doubt);

 private:
  struct Pending {
    Subject subject;
    Advice first;
    RecentAdvice advice{};
    bool is_withdrawn = false;  // A decision within the time to act did not repeat it.
    bool is_declined = false;   // It has been counted, and is kept so that repeats are not.
  };

  // Whether nothing more is to be learnt of it.
  bool settle(Pending& pending, const Snapshot& now);
  void decline(Pending& pending);
  void take(const Advice& advice);

  Tally& tally_;
  Seconds grace_;
  std::list<Pending> open_;
};

}  // namespace sortie::shadow
