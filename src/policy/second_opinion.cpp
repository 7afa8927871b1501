#include "policy/second_opinion.hpp"

#include <algorithm>

#include "base/stable_sort.hpp"

namespace sortie {
namespace {

// The cover model's weight in the blend.
constexpr double kCoverShare = 0.8;
// Alternatives are listed nearest first. Those past so many are valued as the worst of the rest.
constexpr std::size_t kMostStationsValued = 64;
constexpr std::size_t kMostDispatchesValued = 12;

template <typename Kind>
std::vector<std::size_t> alternatives_of_kind(const Question& question) {
  std::vector<std::size_t> found;
  for (std::size_t a = 0; a < question.alternatives.size(); ++a) {
    const Order& order = question.alternatives[a];
    if (std::holds_alternative<Kind>(order) && !recalled_by(order)) found.push_back(a);
  }
  return found;
}

// The cover model knows nothing of waiting calls, so none may be left that could use these units.
// Other needs of the same call do not count if they want other types.
bool is_about_the_only_call(const System& system, const State& state, const Question& question,
                            std::span<const std::size_t> dispatches) {
  if (state.calls.size() == 1 || dispatches.empty()) return true;
  const CallIndex call = call_of(question.alternatives[dispatches.front()]).value();
  for (const CallIndex other : state.calls.indices()) {
    if (state.calls[other].id != state.calls[call].id) return false;
    const Objective& cost = system.call_types[state.calls[other].type].cost;
    for (const std::size_t alternative : dispatches) {
      const auto& order = std::get<DispatchOrder>(question.alternatives[alternative]);
      if (order.call != call || (other != call && cost.is_suited(state.units[order.unit].type)))
        return false;
    }
  }
  return true;
}

}  // namespace

Score SecondOpinion::blend(std::size_t alternative, const Score& own,
                           const Score& of_favourite) const {
  const Cost by_cover = of_favourite.cost + excess[alternative].value_or(Cost{});
  return {own.cost + kCoverShare * (by_cover - own.cost), own.exact && of_favourite.exact};
}

std::optional<SecondOpinion> ask_cover_model(const CoverModel& model, const System& system,
                                             const State& state, const Question& question,
                                             const Deadline& deadline) {
  std::vector<std::size_t> group = alternatives_of_kind<StationOrder>(question);
  std::size_t most = kMostStationsValued;
  if (group.empty()) {
    group = alternatives_of_kind<DispatchOrder>(question);
    if (!is_about_the_only_call(system, state, question, group)) return std::nullopt;
    most = kMostDispatchesValued;
  }
  if (group.size() < 2) return std::nullopt;
  std::vector<Order> orders;
  for (std::size_t i = 0; i < std::min(group.size(), most); ++i) {
    orders.push_back(question.alternatives[group[i]]);
  }
  std::optional<std::vector<Cost>> costs = model.costs(state, orders, deadline);
  if (!costs) return std::nullopt;

  std::vector<Cost> totals;
  for (std::size_t i = 0; i < orders.size(); ++i) {
    const Cost surcharge = question.surcharge(group[i]);
    totals.push_back(first_stage_cost(system, state, orders[i]) + surcharge + (*costs)[i]);
  }
  const auto best = static_cast<std::size_t>(std::ranges::min_element(totals) - totals.begin());
  costs->resize(group.size(), std::ranges::max(*costs));
  SecondOpinion opinion{group[best],
                        std::vector<std::optional<Cost>>(question.alternatives.size())};
  for (std::size_t i = 0; i < group.size(); ++i) {
    if (i != best) opinion.excess[group[i]] = (*costs)[i] - (*costs)[best];
  }
  return opinion;
}

std::vector<ScoredAlternative> rank_by_cover(const CoverModel& model, const State& state,
                                             const Question& question, const Deadline& deadline) {
  const std::vector<Cost> costs =
      model.costs(state, question.alternatives, deadline).value_or(std::vector<Cost>(1));
  std::vector<ScoredAlternative> ranking;
  for (std::size_t a = 0; a < costs.size(); ++a)
    ranking.push_back({question.alternatives[a], costs[a] + question.surcharge(a)});
  stably_sort(ranking, std::less(), &ScoredAlternative::cost);
  return ranking;
}

}  // namespace sortie
