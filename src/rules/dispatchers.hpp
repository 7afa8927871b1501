#pragma once

#include <memory>

#include "rules/rule.hpp"

namespace sortie {

// The nearest available unit; waiting calls oldest first.
std::unique_ptr<Dispatcher> make_closest(const System& system, const RuleOptions& options);

// Andersson and Värbrand (2007): the nearest unit for an urgent call. For another, the unit near
// enough whose absence leaves the best preparedness.
std::unique_ptr<Dispatcher> make_andersson(const System& system, const RuleOptions& options);

// Lee (2011): the most preparedness left for each second of travel; waiting calls nearest first.
std::unique_ptr<Dispatcher> make_lee(const System& system, const RuleOptions& options);

// Mayorga, Bandara and McLay (2013): Bandara's rule within the call's district, then outside it.
std::unique_ptr<Dispatcher> make_mayorga(const System& system, const RuleOptions& options);

// Bandara, Mayorga and McLay (2014): the nearest unit for an urgent call, and for another the
// first available unit of a fixed list, least loaded first.
std::unique_ptr<Dispatcher> make_bandara(const System& system, const RuleOptions& options);

// Jagtenberg, Bhulai and van der Mei (2017): the unit in time whose absence loses least coverage.
std::unique_ptr<Dispatcher> make_jagtenberg(const System& system, const RuleOptions& options);

// The cheapest assignment of the waiting calls to turns on all units, busy ones included.
std::unique_ptr<Dispatcher> make_matching(const System& system, const RuleOptions& options);

// What control rooms do: calls by weight and then age, each to the unit that costs it least.
std::unique_ptr<Dispatcher> make_practice(const System& system, const RuleOptions& options);

}  // namespace sortie
