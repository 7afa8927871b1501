#pragma once

#include <span>
#include <string>

#include "explain/situation.hpp"

// The wording of diversions and swaps, made or not. Unless it says otherwise, each function gives
// whole sentences, or nothing if it has nothing to say.
namespace sortie::explain {

// The subject of a sentence about a unit's order: "U4 (ALS)" or "U4 (ALS), relieved of C9 by U2,".
std::string unit_subject(const Situation& facts, UnitIndex unit);

// Like status_text, but true of a unit that the decision recalls, and with the call if that
// matters.
std::string standing_text(const Situation& facts, UnitIndex index);

// What an order that recalls a unit does, and when its own unit arrives.
std::string recall_text(const Situation& facts, const DispatchOrder& order);

// That a diversion takes the call's unit and, if another is sent, what difference that makes.
std::string loss_text(const Situation& facts, CallIndex call);

// The unit that a call gets or waits for.
struct Offer {
  UnitIndex unit;
  Seconds arrives_in;
};

// Why no unit turns from a lighter call to this one, though it would beat the offer.
std::string diversion_not_made(const Situation& facts, const Order& order,
                               const std::optional<Offer>& offer, Effort& effort);

// Why none of these available units takes over a call, though it would be there clearly sooner.
std::string swap_not_made(const Situation& facts, std::span<const UnitIndex> units,
                          bool had_foresight, Effort& effort);

}  // namespace sortie::explain
