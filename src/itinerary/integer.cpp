#include "itinerary/integer.hpp"

#include <algorithm>
#include <map>

#include "lp/branch_and_bound.hpp"

namespace sortie::itinerary {
namespace {

// The binary program over the itineraries whose reduced cost is under `gap`. Of those that serve
// the same requests with the same unit, only the cheapest can matter.
lp::Problem program_within(double gap, const Network& network, const Restriction& restriction,
                           const Master& master, Enumerator& enumerator, const Deadline& deadline) {
  lp::Problem program = empty_program(network);
  for (const StartIndex start : network.starts().indices()) {
    if (!restriction.allows(start)) continue;
    std::map<std::vector<RequestIndex>, lp::ColumnIndex> columns;
    const auto add = [&](const Itinerary& itinerary) {
      std::vector<RequestIndex> served = itinerary.requests;
      std::ranges::sort(served);
      const auto [known, is_new] = columns.try_emplace(std::move(served));
      lp::ColumnIndex& column = known->second;
      if (is_new) column = add_to_program(program, network, itinerary, itinerary.cost);
      program.set_cost(column, std::min(program.cost(column), itinerary.cost));
      program.set_integer(column);
      return true;
    };
    enumerator.list(start, master.unit_price(network.starts()[start].unit) + gap, add, deadline);
  }
  return program;
}

}  // namespace

// A solution costs the relaxation's optimum plus the reduced costs of its columns, none of which is
// negative. So the best solution among the columns within a gap is optimal if it lies within that
// gap itself. Otherwise the gap grows, though never past the best solution known.
double integer_optimum(const Network& network, const Restriction& restriction, const Master& master,
                       Enumerator& enumerator, const Deadline& deadline) {
  const double relaxed = master.objective();
  double best = lp::kInfinity;
  double gap = std::max(1e-3 * relaxed, 1e3 * master.tolerance());
  while (true) {
    const lp::Problem program = program_within(gap + master.tolerance(), network, restriction,
                                               master, enumerator, deadline);
    // A solution far outside the gap would be costly to prove best and is unlikely to stay so.
    const double cutoff = std::min(best, relaxed + 3 * gap);
    best = std::min(best, lp::solve_integer(program, cutoff, deadline).objective);
    if (best - relaxed <= gap) return best;
    gap = std::min(3 * gap, best - relaxed);
  }
}

}  // namespace sortie::itinerary
