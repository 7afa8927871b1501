#include "solve/itinerary/integer.hpp"

#include <algorithm>
#include <map>

#include "lp/branch_and_bound.hpp"

namespace sortie::itinerary {
namespace {

// The binary program over the columns whose reduced cost is under `reach`, with those as their
// costs, which lets the dual simplex start from the master's prices. Of the itineraries in which a
// unit serves the same requests, only the cheapest can matter.
lp::Problem program_within(double reach, const Network& network, const Restriction& restriction,
                           const Master& master, Enumerator& enumerator, const Deadline& deadline) {
  lp::Problem program = empty_program(network);
  for (const lp::ColumnIndex unserved : program.columns()) {
    const double cost = program.cost(unserved) - master.request_prices()[unserved.value()];
    program.set_cost(unserved, std::max(cost, 0.0));
    program.set_bounds(unserved, {0, cost < reach ? lp::kInfinity : 0});
    program.set_integer(unserved);
  }
  for (const StartIndex start : network.starts().indices()) {
    if (!restriction.allows(start)) continue;
    const double unit_price = master.unit_price(network.starts()[start].unit);
    std::map<std::vector<RequestIndex>, lp::ColumnIndex> columns;
    const auto add = [&](const Itinerary& itinerary) {
      const double cost = std::max(itinerary.priced_cost - unit_price, 0.0);
      std::vector<RequestIndex> served = itinerary.requests;
      std::ranges::sort(served);
      const auto [known, is_new] = columns.try_emplace(std::move(served));
      lp::ColumnIndex& column = known->second;
      if (is_new) column = add_to_program(program, network, itinerary, cost);
      program.set_cost(column, std::min(program.cost(column), cost));
      program.set_integer(column);
      return true;
    };
    enumerator.list(start, unit_price + reach, add, deadline);
  }
  return program;
}

}  // namespace

// A solution costs the relaxation's optimum plus the reduced costs of its columns, none of which is
// negative. So the best solution among the columns within some reach is optimal if it lies within
// that reach itself. Otherwise the reach grows, though never past the best solution known.
double integrality_gap(const Network& network, const Restriction& restriction, const Master& master,
                       Enumerator& enumerator, double guess, const Deadline& deadline) {
  double best = lp::kInfinity;
  double reach = std::max({1.3 * guess, 2e-3 * master.objective(), 1e3 * master.tolerance()});
  while (true) {
    const lp::Problem program = program_within(reach + master.tolerance(), network, restriction,
                                               master, enumerator, deadline);
    // A solution far out of reach would be costly to prove best and is unlikely to stay so.
    const double cutoff = std::min(best, 2 * reach);
    best = std::min(best, lp::solve_integer(program, cutoff, deadline).objective);
    if (best <= reach) return best;
    reach = std::min(2.5 * reach, best);
  }
}

}  // namespace sortie::itinerary
