#include "solve/itinerary/integer.hpp"

#include <algorithm>
#include <map>

#include "lp/partition_search.hpp"

namespace sortie::itinerary {
namespace {

// The binary program over the columns whose reduced cost is under some reach, with those as their
// costs, which lets the dual simplex start from the master's prices.
struct NearColumns {
  lp::PaddedColumns rows;
  std::vector<double> costs;
};

// Of the itineraries in which a unit serves the same requests, only the cheapest can matter.
NearColumns columns_within(double reach, const Network& network, const Master& master,
                           Enumerator& enumerator, const Deadline& deadline) {
  NearColumns near{lp::PaddedColumns(network.unit_count() + network.requests().size()), {}};
  for (const RequestIndex request : network.requests().indices()) {
    const double cost =
        network.requests()[request].unserved_cost - master.request_prices()[request.value()];
    if (cost >= reach) continue;
    near.rows.add(std::array{row_of(network, request)});
    near.costs.push_back(std::max(cost, 0.0));
  }
  std::vector<lp::RowIndex> rows;
  for (const StartIndex start : network.starts().indices()) {
    if (!master.restriction().allows(start)) continue;
    const double unit_price = master.unit_price(network.starts()[start].unit);
    std::map<std::vector<lp::RowIndex>, std::size_t> columns;
    const auto add = [&](const Itinerary& itinerary) {
      const double cost = std::max(itinerary.priced_cost - unit_price, 0.0);
      list_rows(network, itinerary, rows);
      std::ranges::sort(rows);
      const auto [known, is_new] = columns.try_emplace(rows, near.costs.size());
      if (is_new) {
        near.rows.add(rows);
        near.costs.push_back(cost);
      }
      near.costs[known->second] = std::min(near.costs[known->second], cost);
      return true;
    };
    enumerator.list(start, unit_price + reach, add, deadline);
  }
  return near;
}

}  // namespace

// A solution costs the relaxation's optimum plus the reduced costs of its columns, none of which is
// negative. So the best solution among the columns within some reach is optimal if it lies within
// that reach itself. Otherwise the reach grows, though never past the best solution known.
double integrality_gap(const Network& network, const Master& master, Enumerator& enumerator,
                       double guess, const Deadline& deadline) {
  double best = lp::kInfinity;
  double reach = std::max({1.3 * guess, 2e-3 * master.objective(), 1e3 * master.tolerance()});
  while (true) {
    const NearColumns near =
        columns_within(reach + master.tolerance(), network, master, enumerator, deadline);

    // A solution far out of reach would be costly to prove best and is unlikely to stay so.
    best = lp::cheapest_partition(near.rows, near.costs, std::min(best, 2 * reach), deadline)
               .value_or(best);
    if (best <= reach) return best;
    reach = std::min(2.5 * reach, best);
  }
}

}  // namespace sortie::itinerary
