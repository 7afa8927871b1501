#include "solve/itinerary/enumerator.hpp"

#include <algorithm>
#include "solve/itinerary/crew_costs.hpp"

namespace sortie::itinerary {
namespace {

// A better itinerary must gain this much, so that rounding does not send the search through ties.
constexpr double kLeastGain = 1e-7;

}  // namespace

Enumerator::Enumerator(const Network& network, const Deadline& deadline)
    : network_(network),
      graph_(network, deadline),
      on_path_(network.requests().size(), 0),
      next_job_bounds_(network.jobs().size()) {
  tables_.reserve(network.type_count());
  for (const UnitTypeIndex type : IndexRange<UnitTypeIndex>(network.type_count())) {
    tables_.add({CompletionBound(network, graph_, type)});
  }
  branches_.reserve(2 * network.jobs().size());
}

void Enumerator::set_prices(std::span<const double> prices) {
  prices_.assign(prices.begin(), prices.end());
  for (TypeTables& table : tables_) table.is_current = false;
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
    if (step + table_->completion.after(leg) < cutoff_) follow({leg, step, 0}, leg.delay_cost);
    return;
  }
  report();
  for (const Leg& leg : network_.first_legs(start)) offer(leg);
  follow_branches(0);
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

// This function and the next three return a lower bound on what the path can still add.

// Keeps the leg as a branch if it is promising. Its bound is then left to follow_branches().
inline double Enumerator::offer(const Leg& leg) {
  const double step = leg.delay_cost + table_->completion.net_cost(leg.job);
  const double bound = step + table_->completion.after(leg);
  if (path_.priced_cost + bound >= cutoff_ || (start_->crew && !is_worth_the_hours(leg, step)))
    return bound;
  branches_.push_back({leg, step, bound});
  return 0;
}

// Follows and removes the branches from `first` on.
double Enumerator::follow_branches(std::size_t first) {
  double least = 0;
  while (branches_.size() > first) {
    // Few are ever followed, so picking the best each time beats sorting.
    const auto most_promising =
        std::min_element(branches_.begin() + static_cast<std::ptrdiff_t>(first), branches_.end(),
                         [](const Branch& a, const Branch& b) { return a.bound < b.bound; });
    const Branch branch = *most_promising;
    const bool promising = path_.priced_cost + branch.bound < cutoff_;
    if (!promising || effort_left_ == 0) {
      cut_short_ = cut_short_ || promising;
      branches_.resize(first);
      return std::min(least, branch.bound);
    }
    --effort_left_;
    *most_promising = branches_.back();
    branches_.pop_back();
    const double mismatch = network_.mismatch(type_, network_.jobs()[branch.leg.job].request);
    least = std::min(least, follow(branch, branch.leg.delay_cost + mismatch));
  }
  return least;
}

double Enumerator::follow(const Branch& branch, double cost) {
  Explored& explored = table_->explored[branch.leg.job];
  if (explored.finish == branch.leg.finish &&
      path_.priced_cost + branch.step + explored.bound >= cutoff_) {
    return branch.step + explored.bound;
  }
  const RequestIndex request = network_.jobs()[branch.leg.job].request;
  const double cost_before = path_.cost;
  const double priced_before = path_.priced_cost;
  path_.cost += cost;
  path_.priced_cost += branch.step;
  path_.requests.push_back(request);
  const RequestIndex call = network_.requests()[request].first_need;
  on_path_[call] = 1;
  if (start_->crew) legs_.push_back(branch.leg);

  report();
  const double rest = extend(branch.leg);
  explored = {branch.leg.finish, rest};

  on_path_[call] = 0;
  path_.requests.pop_back();
  if (start_->crew) legs_.pop_back();
  path_.priced_cost = priced_before;
  path_.cost = cost_before;
  return branch.step + rest;
}

// Requests on the path or past the shift count towards the bound too, and crew costs do not, so
// that it holds for any other path that finishes this leg.
double Enumerator::extend(const Leg& leg) {
  if (++extensions_ % 64 == 0) deadline_->check();
  const double bound = table_->completion.after(leg);
  if (leg.finish > network_.last_dispatch() || path_.priced_cost + bound >= cutoff_) return bound;
  const ReleasePoint& release_point =
      *network_.places()[network_.jobs()[leg.job].end].release_point;
  table_->completion.by_next_job(leg, next_job_bounds_);
  const std::size_t first = branches_.size();
  const double slack = cutoff_ - path_.priced_cost;
  double least = 0;
  for (const JobIndex job : network_.jobs().indices()) {
    const double via = next_job_bounds_[job.value()];
    const bool promising =
        via < slack &&
        on_path_[network_.requests()[network_.jobs()[job].request].first_need] == 0 &&
        network_.is_within_shift(*start_, leg.finish, job);
    least = std::min(least, promising ? offer(network_.leg(release_point, leg.finish, job)) : via);
  }
  return std::min(least, follow_branches(first));
}

}  // namespace sortie::itinerary
