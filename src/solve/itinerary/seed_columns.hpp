#pragma once

#include "solve/itinerary/master.hpp"

namespace sortie::itinerary {

// Gives a new master a greedy plan and the cheapest single jobs. Without them its first prices are
// the penalties for unserved requests, at which every itinerary looks attractive. Returns what each
// request costs in the plan.
std::vector<double> seed_columns(const Network& network, Master& master, const Deadline& deadline);

// Adds as much of each route as its unit can still do. Returns whether there were any.
bool add_lesson(const Network& network, Master& master, const Lesson& lesson);

}  // namespace sortie::itinerary
