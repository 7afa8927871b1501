#pragma once

#include <optional>
#include <span>

#include "model/diversion.hpp"
#include "solve/stage/second_stage.hpp"

// The diversions and swaps that are worth a look ahead. Each costs a second stage of its own, so a
// question has only the few that save most at once.
namespace sortie {

// Adds diversions to any of the calls, by units that would beat every available one.
void add_diversions(Question& question, const Guards& guards, const Plan& plan,
                    std::span<const CallIndex> calls);

// The swaps open to an available unit.
std::vector<Swap> promising_swaps(const Guards& guards, const Plan& plan, UnitIndex unit);
void add_swaps(Question& question, const Guards& guards, std::span<const Swap> swaps);

// Whether one of these units, which have stations, should take over a call. A swap that is due
// leaves only the choice of unit. Others are offered if `is_open`, against staying.
std::optional<Question> ask_swap(const Guards& guards, const Plan& plan,
                                 std::span<const UnitIndex> idle, bool is_open);

}  // namespace sortie
