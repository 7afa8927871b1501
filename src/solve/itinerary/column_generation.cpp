#include "solve/itinerary/column_generation.hpp"

#include <algorithm>

#include "solve/itinerary/guessed_columns.hpp"
#include "solve/itinerary/integer.hpp"

namespace sortie::itinerary {

ColumnGeneration::ColumnGeneration(const System& system, const Geometry& geometry,
                                   const Options& options, const State& state,
                                   const Question& question, const Scenario& scenario,
                                   const Deadline& deadline)
    : options_(options),
      alternative_count_(question.alternatives.size()),
      network_(system, geometry, options, state, question, scenario, deadline),
      master_(network_, options.make_master) {}

std::vector<Score> ColumnGeneration::bound(const Deadline& deadline) {
  std::vector<double> greedy_costs = seed_columns(network_, master_, deadline);
  if (network_.is_crowded() && !has_learnt_)
    guess_columns(network_, master_, enumerator(deadline), std::move(greedy_costs), deadline);
  generate(-lp::kInfinity, deadline);
  master_.keep_as_root();
  const std::vector<StartIndex> in_use = master_.starts_in_use();
  const bool root_is_a_solution = !options_.integer || master_.is_integral();

  std::vector<Score> scores(alternative_count_);
  bounds_.resize(alternative_count_);
  for (std::size_t alternative = 0; alternative < alternative_count_; ++alternative) {
    const Restriction restriction(network_, network_.start_of(alternative));
    borrow_prices(alternative, deadline);
    scores[alternative] = {second_stage_bound(alternative),
                           root_is_a_solution && std::ranges::all_of(in_use, [&](StartIndex start) {
                             return restriction.allows(start);
                           })};
  }
  return scores;
}

// With exact pricing none of the last program's columns has a negative reduced cost. An alternative
// gives up to two units other starts, and each must use one whole itinerary. So it costs at least
// that program's optimum plus the least reduced cost of each.
void ColumnGeneration::borrow_prices(std::size_t alternative, const Deadline& deadline) {
  const auto cheapest = [&](StartIndex start) {
    return enumerator_->best(start, lp::kInfinity, Enumerator::kUnlimited, deadline);
  };
  const auto unit_of = [&](StartIndex start) { return network_.starts()[start].unit; };
  const std::optional<StartIndex> imposed = network_.start_of(alternative);
  const std::optional<StartIndex> lifted = master_.restriction().imposed();
  double cost = master_.objective();
  if (lifted && !(imposed && unit_of(*imposed) == unit_of(*lifted))) {
    const UnitIndex unit = unit_of(*lifted);
    cost += cheapest(Network::usual_start(unit))->priced_cost - master_.unit_price(unit);
  }
  const Itinerary* first = imposed ? cheapest(*imposed) : nullptr;
  if (first != nullptr) cost += first->priced_cost - master_.unit_price(unit_of(first->start));

  Bound& bound = bounds_[alternative];
  bound.tried = work_.programs;
  if (cost <= bound.cost) return;
  bound.cost = cost;
  bound.source = work_.programs;
  if (first != nullptr) bound.cheapest = *first;
}

// The prices that gave the best bound are likely to be the nearest to the alternative's own.
void ColumnGeneration::relax(std::size_t alternative, bool needs_prices, const Deadline& deadline) {
  Bound& bound = bounds_[alternative];
  if (!are_prices_proven_ || bound.source != work_.programs) master_.return_to_root();
  master_.restrict_to({network_, network_.start_of(alternative)}, bound.cheapest, deadline);
  generate(needs_prices ? -lp::kInfinity : bound.cost, deadline);
  bound.cost = master_.objective();
  bound.source = work_.programs;
  bound.tried = work_.programs;
  bound.is_relaxed = true;
}

Cost ColumnGeneration::solve(std::size_t alternative, const Deadline& deadline) {
  relax(alternative, options_.integer, deadline);
  if (!options_.integer || master_.is_integral()) return second_stage_bound(alternative);
  last_gap_ = integrality_gap(network_, master_, *enumerator_, last_gap_, deadline);
  return second_stage_bound(alternative) + Cost(last_gap_);
}

Step ColumnGeneration::next_step(std::size_t alternative) const {
  const Bound& bound = bounds_[alternative];
  if (bound.is_relaxed) return Step::kBinary;
  return are_prices_proven_ && bound.tried != work_.programs ? Step::kBorrow : Step::kRelaxation;
}

// The relaxation rules out most alternatives, at a fraction of the work of the binary program.
Score ColumnGeneration::tighten(std::size_t alternative, const Deadline& deadline) {
  const Step step = next_step(alternative);
  if (step == Step::kBinary) return {solve(alternative, deadline), true};
  if (step == Step::kBorrow) {
    borrow_prices(alternative, deadline);
    return {second_stage_bound(alternative), false};
  }
  relax(alternative, false, deadline);
  return {second_stage_bound(alternative), !options_.integer || master_.is_integral()};
}

std::optional<lp::Problem> ColumnGeneration::full_program(std::size_t alternative,
                                                          std::size_t max_columns) {
  const Restriction restriction(network_, network_.start_of(alternative));
  lp::Problem program = empty_program(network_);
  Enumerator& all = enumerator({});
  are_prices_proven_ = false;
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
  are_prices_proven_ = false;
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

void ColumnGeneration::generate(double lower_bound, const Deadline& deadline) {
  ++work_.programs;
  are_prices_proven_ = false;
  while (!are_prices_proven_) {
    master_.solve(deadline);
    if (master_.objective() <= lower_bound + master_.tolerance()) return;
    are_prices_proven_ = !add_improving_columns(deadline);
  }
}

// A short search for each start usually finds columns. Only when none does are the searches that
// were cut short run to their end.
bool ColumnGeneration::add_improving_columns(const Deadline& deadline) {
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
    if (!master_.restriction().allows(start)) continue;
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
