#pragma once

#include <cstddef>

#include "lp/problem.hpp"
#include "solve/arc/instance.hpp"

namespace sortie::test {

// The second stage of one alternative as the paper writes it: a commodity for each unit, every
// state variable, and every constraint as a row. It shares no code with src/arc.
lp::Problem write_paper_model(const ArcInstance& instance, std::size_t alternative);

}  // namespace sortie::test
