#include "solve/itinerary/enumerator.hpp"

#include <algorithm>
#include "solve/itinerary/crew_costs.hpp"

namespace sortie::itinerary {
namespace {

// A better itinerary must gain this much, so that rounding does not send the search through ties.
constexpr double kLeastGain = 1e-7;
// A rough bound that is too low by less than this much delay is near enough to go by.
constexpr double kRoughSeconds = 400;

}  // namespace

Enumerator::Enumerator(const Network& network, const Deadline& deadline)
    : network_(network), graph_(network, deadline), on_path_(network.requests().size(), 0) {
  tables_.reserve(network.type_count());
  for (const UnitTypeIndex type : IndexRange<UnitTypeIndex>(network.type_count())) {
    tables_.add({CompletionBound(network, graph_, type)});
  }
}

void Enumerator::set_prices(std::span<const double> prices) {
  prices_.assign(prices.begin(), prices.end());
  for (TypeTables& table : tables_) table.is_current = false;
}

void Enumerator::nudge_prices(std::span<const double> prices) {
  for (const RequestIndex request : network_.requests().indices())
    discount(request, prices_[request.value()] - prices[request.value()]);
  for (TypeTables& table : tables_) table.explored.assign(network_.jobs().size(), {});
}

void Enumerator::discount(RequestIndex request, double amount) {
  prices_[request.value()] -= amount;
  for (TypeTables& table : tables_) {
    if (table.is_current) table.completion.discount(request, amount);
  }
}

const Itinerary* Enumerator::best(StartIndex start, double cutoff, std::size_t effort,
                                  const Deadline& deadline) {
  visit_ = nullptr;
  cutoff_ = cutoff;
  effort_left_ = effort;
  search(start, deadline);
  return found_ ? &best_ : nullptr;
}

bool Enumerator::list(StartIndex start, double cutoff,
                      const std::function<bool(const Itinerary&)>& visit,
                      const Deadline& deadline) {
  visit_ = &visit;
  cutoff_ = cutoff;
  effort_left_ = kUnlimited;
  search(start, deadline);
  return !cut_short_;
}

void Enumerator::search(StartIndex index, const Deadline& deadline) {
  const Start& start = network_.starts()[index];
  start_ = &start;
  type_ = start.type;
  table_ = &tables_[type_];
  if (!table_->is_current) {
    table_->completion.update(prices_, deadline);
    table_->explored.assign(network_.jobs().size(), {});
    table_->is_current = true;
  }
  deadline_ = &deadline;
  cut_short_ = false;
  found_ = false;
  legs_.clear();
  branches_.clear();
  path_.start = index;
  path_.cost = 0;
  path_.priced_cost = 0;
  for (const auto& [unit, call] : network_.attended()) on_path_[call] = 0;
  for (const auto& [unit, call] : network_.attended()) {
    if (unit == start.unit) on_path_[call] = 1;
  }
  if (start.ordered) {
    const Leg& leg = *start.ordered;
    const double step = leg.delay_cost - prices_[network_.jobs()[leg.job].request.value()];
    if (step + table_->completion.after(leg) < cutoff_) follow(leg, step, leg.delay_cost);
    return;
  }
  report();
  const std::span<const Leg> legs = network_.first_legs(start);
  const CompletionBound& completion = table_->completion;
  std::ranges::transform(legs, branches_.push(legs.size()).begin(), [&](const Leg& leg) {
    return completion.rounded_down(leg.delay_cost + completion.net_cost(leg.job) +
                                   completion.after(leg));
  });
  follow_branches([&](std::size_t number) { return std::optional(legs[number]); });
}

void Enumerator::report() {
  if (path_.priced_cost >= cutoff_) return;
  const double for_crew = start_->crew ? crew_cost(network_, *start_, legs_) : 0;
  if (path_.priced_cost + for_crew >= cutoff_) return;
  best_ = path_;
  best_.cost += for_crew;
  best_.priced_cost += for_crew;
  if (visit_ == nullptr) {
    found_ = true;
    cutoff_ = best_.priced_cost - kLeastGain;
  } else if (!(*visit_)(best_)) {
    cut_short_ = true;
    cutoff_ = -lp::kInfinity;
  }
}

// The completion bound knows nothing of a crew's hours, and alone would let the search run on.
bool Enumerator::is_worth_the_hours(const Leg& leg, double step) {
  const bool is_last = leg.finish >= network_.crews()[start_->crew.value()].last_dispatch;
  legs_.push_back(leg);
  const double for_crew = least_crew_cost(network_, *start_, legs_);
  legs_.pop_back();
  return path_.priced_cost + step + for_crew + (is_last ? 0 : table_->completion.after(leg)) <
         cutoff_;
}

// This function and the next two return a lower bound on what the path can still add.

// Follows the branches of the newest level, and removes it. A branch's leg is worked out only when
// its rough bound is the best, and it waits its turn again if that proves to be far too low.
template <typename LegOf>
double Enumerator::follow_branches(const LegOf& leg_of) {
  const CompletionBound& completion = table_->completion;
  double least = 0;
  while (true) {
    const auto [number, rough] = branches_.best();
    const bool is_promising = path_.priced_cost + rough < cutoff_;
    if (!is_promising || effort_left_ == 0) {
      cut_short_ = cut_short_ || is_promising;
      branches_.pop();
      return std::min<double>(least, rough);
    }
    branches_.set_bound(number, BranchStack::kClosed);
    const std::optional<Leg> leg = leg_of(number);
    if (!leg) {
      least = std::min<double>(least, rough);
      continue;
    }
    const double step = leg->delay_cost + completion.net_cost(leg->job);
    const double bound = step + completion.after(*leg);
    const RequestIndex request = network_.jobs()[leg->job].request;
    if (path_.priced_cost + bound >= cutoff_ || (start_->crew && !is_worth_the_hours(*leg, step))) {
      least = std::min(least, bound);
    } else if (const float closer = completion.rounded_down(bound);
               closer > rough + kRoughSeconds * network_.requests()[request].weight) {
      branches_.set_bound(number, closer);
    } else {
      --effort_left_;
      least =
          std::min(least, follow(*leg, step, leg->delay_cost + network_.mismatch(type_, request)));
    }
  }
}

// `step` is the leg's priced cost.
double Enumerator::follow(const Leg& leg, double step, double cost) {
  Explored& explored = table_->explored[leg.job];
  if (explored.finish == leg.finish && path_.priced_cost + step + explored.bound >= cutoff_) {
    return step + explored.bound;
  }
  const RequestIndex request = network_.jobs()[leg.job].request;
  const double cost_before = path_.cost;
  const double priced_before = path_.priced_cost;
  path_.cost += cost;
  path_.priced_cost += step;
  path_.requests.push_back(request);
  const RequestIndex call = network_.requests()[request].first_need;
  on_path_[call] = 1;
  if (start_->crew) legs_.push_back(leg);

  report();
  const double rest = extend(leg);
  explored = {leg.finish, rest};

  on_path_[call] = 0;
  path_.requests.pop_back();
  if (start_->crew) legs_.pop_back();
  path_.priced_cost = priced_before;
  path_.cost = cost_before;
  return step + rest;
}

// Requests on the path or past the shift count towards the bound too, and crew costs do not, so
// that it holds for any other path that finishes this leg.
double Enumerator::extend(const Leg& leg) {
  if (++extensions_ % 64 == 0) deadline_->check();
  const double bound = table_->completion.after(leg);
  if (effort_left_ == 0 && path_.priced_cost + bound < cutoff_) cut_short_ = true;
  if (effort_left_ == 0 || leg.finish > network_.last_dispatch() ||
      path_.priced_cost + bound >= cutoff_)
    return bound;
  const ReleasePoint& release_point =
      *network_.places()[network_.jobs()[leg.job].end].release_point;
  table_->completion.by_next_job(leg, branches_.push(network_.jobs().size()));
  return follow_branches([&](std::size_t number) -> std::optional<Leg> {
    const JobIndex job(number);
    if (on_path_[network_.requests()[network_.jobs()[job].request].first_need] != 0 ||
        !network_.is_within_shift(*start_, leg.finish, job))
      return std::nullopt;
    return network_.leg(release_point, leg.finish, job);
  });
}

}  // namespace sortie::itinerary
