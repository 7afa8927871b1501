#pragma once

#include <string>

#include "explain/situation.hpp"

// The parts of reasons that are about shifts and breaks. Each is empty where hours play no part.
namespace sortie::explain {

// Why the break begins now: its window, who covers, and how many rest.
std::string break_reason(const Situation& facts, const BreakOrder& order, Effort& effort);

// What a dispatch costs its crew: an interrupted break, overtime or a late break.
std::string toll_on_crew(const Situation& facts, const DispatchOrder& order);

// How the hours of a spare unit speak against sending it in place of the order's. It follows "but".
std::string objection_to_hours(const Situation& facts, const DispatchOrder& order, UnitIndex rival);

// The nearest crew that is closer to the order's call, but on its break or past its shift.
std::string closer_crew_off_call(const Situation& facts, const DispatchOrder& order);

// Whether the orders leave a crew away from its home, and no room there.
bool is_shut_out(const Situation& facts, UnitIndex unit);

// The first crew that is due to go home, and the first due to rest, for a decision with no orders.
std::string crews_kept_waiting(const Situation& facts);

// "for the end of U4's break". It follows "Ask again in 5.0 min,".
std::string review_purpose(const Situation& facts, Seconds review_in);

}  // namespace sortie::explain
