#include "shadow/stake.hpp"

#include <cmath>

#include "study/statistics.hpp"
#include "text/text.hpp"

namespace sortie::shadow {
namespace {

// No estimate of a trip is better than this.
constexpr Seconds kTooClose{30};

bool is_choice(const Json& order, const Choice& choice) {
  const auto fits = [&](std::string_view name, std::string_view value) {
    return value.empty() || order.member(name).text() == value;
  };
  return fits("action", choice.action) && fits("unit", choice.unit) && fits("call", choice.call) &&
         fits("need", choice.need) && fits("station", choice.station);
}

// The best alternative must be the advice. If that is to leave a call waiting, it may also be
// another use for the dispatcher's unit.
bool was_weighed(const Json& best, const Advice& advice, const Choice& choice) {
  if (advice.field("unit").empty()) {
    return best.member("action").text() == "queue" || best.member("unit").text() == choice.unit;
  }
  return is_choice(best, {advice.field("action"), advice.field("unit"), advice.field("call"),
                          advice.field("need"), advice.field("station")});
}

double number_in(const Json& object, std::string_view name) {
  return parse_number(object.member(name).text()).value_or(0);
}

std::optional<Stake> by_alternatives(const Advice& advice, const Choice& choice) {
  const Json& decision = advice.given->decision;
  const std::vector<Json>& ranking = decision.member("alternatives").items();
  if (ranking.empty() || !was_weighed(ranking.front().member("order"), advice, choice)) return {};
  for (const Json& alternative : ranking) {
    if (!is_choice(alternative.member("order"), choice)) continue;
    const double extra = number_in(alternative, "cost") - number_in(ranking.front(), "cost");
    const bool is_bound = alternative.member("exact").text() == "false";
    const double futures = std::min(number_in(decision.member("solver"), "scenarios"), 1e6);
    const double doubt = is_bound || futures < 2
                             ? 0
                             : student_t_975(static_cast<std::size_t>(futures) - 1) *
                                   number_in(alternative, "standard_error");
    const bool is_clear = extra > std::max(doubt, kTooClose.value());
    return Stake{is_clear ? Stake::Kind::kCostlier : Stake::Kind::kCostTooClose,
                 extra / kMinute.value(), is_bound};
  }
  return {};
}

}  // namespace

Stake stake_of(const Advice& advice, const Choice& choice, std::optional<Seconds> later) {
  if (const std::optional<Stake> weighed = by_alternatives(advice, choice)) return *weighed;
  if (!later) return {};
  if (std::abs(later->value()) <= kTooClose.value())
    return {Stake::Kind::kArrivalTooClose, *later / kMinute};
  return {*later > Seconds{} ? Stake::Kind::kLater : Stake::Kind::kSooner, *later / kMinute};
}

}  // namespace sortie::shadow
