#include "solve/itinerary/column_generation.hpp"

#include <algorithm>

#include "solve/itinerary/integer.hpp"
#include "solve/itinerary/seed_columns.hpp"

namespace sortie::itinerary {

ColumnGeneration::ColumnGeneration(const System& system, const Geometry& geometry,
                                   const Options& options, const State& state,
                                   const Question& question, const Scenario& scenario,
                                   const Deadline& deadline)
    : options_(options),
      alternative_count_(question.alternatives.size()),
      network_(system, geometry, options, state, question, scenario, deadline),
      master_(network_, options.make_master) {}

// With exact pricing none of the root's columns has a negative reduced cost. An alternative must
// use one whole itinerary with its start, so it costs at least the root plus the least reduced cost
// of those.
std::vector<Score> ColumnGeneration::bound(const Deadline& deadline) {
  seed_columns(network_, master_, deadline);
  generate(Restriction::root(network_), -lp::kInfinity, deadline);
  master_.keep_as_root();
  const double root = master_.objective();
  const std::vector<StartIndex> in_use = master_.starts_in_use();
  const bool root_is_a_solution = !options_.integer || master_.is_integral();

  std::vector<Score> scores(alternative_count_);
  root_bounds_.resize(alternative_count_);
  for (std::size_t alternative = 0; alternative < alternative_count_; ++alternative) {
    const Restriction restriction(network_, network_.start_of(alternative));
    RootBound& bound = root_bounds_[alternative];
    bound.cost = root;
    scores[alternative].exact =
        root_is_a_solution &&
        std::ranges::all_of(in_use, [&](StartIndex start) { return restriction.allows(start); });
    if (const std::optional<StartIndex> start = restriction.imposed()) {
      bound.cheapest = *enumerator_->best(*start, lp::kInfinity, Enumerator::kUnlimited, deadline);
      const double unit_price = master_.unit_price(network_.starts()[*start].unit);
      bound.cost += bound.cheapest.priced_cost - unit_price;
    }
    scores[alternative].cost = Cost(bound.cost - first_stage_cost(alternative));
  }
  return scores;
}

Cost ColumnGeneration::solve(std::size_t alternative, const Deadline& deadline) {
  const Restriction restriction(network_, network_.start_of(alternative));
  const RootBound& bound = root_bounds_[alternative];
  master_.restrict_to(restriction, bound.cheapest, deadline);
  // The integer search needs prices that exact pricing has confirmed.
  generate(restriction, options_.integer ? -lp::kInfinity : bound.cost, deadline);
  double cost = master_.objective();
  if (options_.integer && !master_.is_integral()) {
    last_gap_ = integrality_gap(network_, restriction, master_, *enumerator_, last_gap_, deadline);
    cost += last_gap_;
  }
  return Cost(cost - first_stage_cost(alternative));
}

// The relaxation rules out most alternatives, at a fraction of the work of the binary program.
Score ColumnGeneration::tighten(std::size_t alternative, const Deadline& deadline) {
  RootBound& bound = root_bounds_[alternative];
  if (!options_.integer || bound.is_relaxed) return {solve(alternative, deadline), true};
  const Restriction restriction(network_, network_.start_of(alternative));
  master_.restrict_to(restriction, bound.cheapest, deadline);
  generate(restriction, bound.cost, deadline);
  bound.cost = master_.objective();
  bound.is_relaxed = true;
  return {Cost(bound.cost - first_stage_cost(alternative)), master_.is_integral()};
}

std::optional<lp::Problem> ColumnGeneration::full_program(std::size_t alternative,
                                                          std::size_t max_columns) {
  const Restriction restriction(network_, network_.start_of(alternative));
  lp::Problem program = empty_program(network_);
  Enumerator& all = enumerator({});
  all.set_prices(std::vector<double>(network_.requests().size(), 0));
  for (const StartIndex start : network_.starts().indices()) {
    if (!restriction.allows(start)) continue;
    const double paid = start == restriction.imposed() ? first_stage_cost(alternative) : 0;
    const auto add = [&](const Itinerary& itinerary) {
      const auto column = add_to_program(program, network_, itinerary, itinerary.cost - paid);
      if (options_.integer) program.set_integer(column);
      return program.column_count() <= max_columns;
    };
    if (!all.list(start, lp::kInfinity, add, {})) return std::nullopt;
  }
  return program;
}

void ColumnGeneration::shrink() {
  if (enumerator_) work_.labels += enumerator_->extensions();
  enumerator_.reset();
  master_.shrink();
}

Work ColumnGeneration::work() const {
  Work work = work_;
  work.pivots = master_.pivots();
  work.columns = master_.column_count();
  if (enumerator_) work.labels += enumerator_->extensions();
  return work;
}

Enumerator& ColumnGeneration::enumerator(const Deadline& deadline) {
  return enumerator_ ? *enumerator_ : enumerator_.emplace(network_, deadline);
}

void ColumnGeneration::generate(const Restriction& restriction, double lower_bound,
                                const Deadline& deadline) {
  ++work_.programs;
  do {
    master_.solve(deadline);
  } while (master_.objective() > lower_bound + master_.tolerance() &&
           add_improving_columns(restriction, deadline));
}

// A short search for each start usually finds columns. Only when none does are the searches that
// were cut short run to their end.
bool ColumnGeneration::add_improving_columns(const Restriction& restriction,
                                             const Deadline& deadline) {
  constexpr std::size_t kShortSearch = 16;
  deadline.check();
  ++work_.pricing_rounds;
  Enumerator& pricing = enumerator(deadline);
  bool added = false;
  pricing.set_prices(master_.request_prices());
  const auto search = [&](StartIndex start, std::size_t effort) {
    const double cutoff = master_.unit_price(network_.starts()[start].unit) - master_.tolerance();
    if (const Itinerary* found = pricing.best(start, cutoff, effort, deadline)) {
      master_.add(*found);
      added = true;
      // Otherwise every unit would go for the same few requests.
      const double gain = cutoff - found->priced_cost;
      for (const RequestIndex request : found->requests) {
        pricing.discount(request, 0.5 * gain / static_cast<double>(found->requests.size()));
      }
    }
  };
  std::vector<StartIndex> unfinished;
  for (const StartIndex start : network_.starts().indices()) {
    if (!restriction.allows(start)) continue;
    search(start, kShortSearch);
    if (pricing.was_cut_short()) unfinished.push_back(start);
  }
  if (added) return true;
  for (const StartIndex start : unfinished) search(start, Enumerator::kUnlimited);
  return added;
}

double ColumnGeneration::first_stage_cost(std::size_t alternative) const {
  const std::optional<StartIndex> start = network_.start_of(alternative);
  return start && network_.starts()[*start].ordered ? network_.starts()[*start].ordered->delay_cost
                                                    : 0;
}

}  // namespace sortie::itinerary
