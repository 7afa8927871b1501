#include "policy/break_choices.hpp"

#include <algorithm>

#include "base/stable_sort.hpp"
#include "model/crews.hpp"
#include "rules/crew_care.hpp"

namespace sortie {
namespace {

constexpr std::size_t kMostValued = 31;
// In job times over the share of units that are idle: how long jobs may keep a crew from a station.
constexpr double kLongestAbsence = 1.3;
constexpr double kLeastIdleShare = 0.25;
// In job times. With less of its window left, a crew rests even if many do already.
constexpr double kLastChance = 1.5;
// A crew with an hour or more to spare rests if its strain is under this.
constexpr double kLightStrain = 0.5;

class BreakChooser {
 public:
  BreakChooser(const CoverModel& model, const Plan& plan, State after)
      : model_(model),
        plan_(plan),
        system_(plan.system()),
        after_(std::move(after)),
        count_(plan),
        usual_(std::min(count_.most, count_.usual_most())),
        most_(system_.crews.max_on_break.value_or(
            std::max<std::size_t>(1, (count_.on_duty + 1) / 3))) {}

  std::vector<UnitIndex> choose(const Deadline& deadline) {
    std::vector<UnitIndex> chosen;
    for (; count_.resting < most_; ++count_.resting) {
      const std::vector<Candidate> candidates = list_candidates();
      if (candidates.empty()) break;
      std::vector<Order> orders;
      orders.reserve(candidates.size() + 1);
      for (const Candidate& candidate : candidates) orders.emplace_back(BreakOrder{candidate.unit});
      const UnitIndex any = candidates.front().unit;
      orders.emplace_back(StationOrder{any, after_.units[any].station});  // It changes nothing.
      const std::optional<std::vector<Cost>> costs = model_.costs(after_, orders, deadline);
      if (!costs) return usual_breaks(plan_);
      const std::optional<std::size_t> best = least_missed(candidates, *costs);
      if (!best) break;
      chosen.push_back(candidates[*best].unit);
      give_order(system_, orders[*best], after_);
    }
    return chosen;
  }

 private:
  struct Candidate {
    UnitIndex unit;
    Break meal;
    Seconds slack;  // The time that it can still let pass. It is not negative.
  };

  // It allows for jobs that may take the crew away first, and for the others whose windows close no
  // later, of whom only so many can rest at once.
  [[nodiscard]] Seconds slack_of(const Break& own, Seconds absence) const {
    Seconds queue;
    for (const Unit& other : after_.units) {
      if (!other.is_resting() && other.duty.meal && other.duty.meal->until <= own.until)
        queue += other.duty.meal->duration;
    }
    return std::max(Seconds{}, own.until - after_.now - absence -
                                   (queue - own.duration) / static_cast<double>(usual_));
  }

  [[nodiscard]] bool suits_a_waiting_call(const Unit& unit) const {
    return std::ranges::any_of(after_.calls, [&](const Call& call) {
      return may_serve(system_, unit, call) &&
             system_.call_types[call.type].cost.is_suited(unit.type);
    });
  }

  [[nodiscard]] std::vector<Candidate> list_candidates() const {
    const Seconds job = model_.job_time();
    const double load = system_.needs_per_call() *
                        system_.demand.expected_calls(after_.now, after_.now + 3 * job) / 3;
    const double idle_share =
        std::max(kLeastIdleShare, 1 - load / static_cast<double>(count_.on_duty));
    std::vector<Candidate> candidates;
    for (const UnitIndex index : after_.units.indices()) {
      const Unit& unit = after_.units[index];
      if (unit.is_resting() || !can_rest_now(plan_, index)) continue;
      const Break& meal = unit.duty.meal.value();
      if (count_.resting >= usual_ && meal.until - after_.now > kLastChance * job) continue;
      const Seconds slack = slack_of(meal, job * (kLongestAbsence / idle_share));
      if (slack <= Seconds{} || !suits_a_waiting_call(unit))
        candidates.push_back({index, meal, slack});
    }
    stably_sort(candidates, std::less(), [](const Candidate& one) { return one.meal.until; });
    candidates.resize(std::min(candidates.size(), kMostValued));
    return candidates;
  }

  // The last of the costs is that with no break.
  [[nodiscard]] std::optional<std::size_t> least_missed(std::span<const Candidate> candidates,
                                                        std::span<const Cost> costs) const {
    // Among crews with no slack, what an hour less of the window counts for.
    constexpr double kStrainOfAnHour = 4;
    std::optional<std::size_t> best;
    std::pair least(true, kLightStrain);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const auto& [unit, meal, slack] = candidates[i];
      // It is 1 if, while the crew rests, calls cost more by its share of the fleet.
      const double rise = costs.back() > Cost{} ? (costs[i] - costs.back()) / costs.back() : 0;
      const double strain = rise * (model_.job_time() / std::max(meal.duration, kMinute)) *
                            static_cast<double>(count_.on_duty);
      const bool can_wait = slack > Seconds{};
      const std::pair score(
          can_wait, can_wait ? strain * std::min(slack / kHour, 1.0)
                             : strain + kStrainOfAnHour * ((meal.until - after_.now) / kHour));
      if (score >= least) continue;
      least = score;
      best = i;
    }
    return best;
  }

  const CoverModel& model_;
  const Plan& plan_;
  const System& system_;
  State after_;
  BreakCount count_;
  // So many crews may rest at once: a fifth, and a third at their last chance.
  std::size_t usual_;
  std::size_t most_;
};

}  // namespace

std::vector<UnitIndex> choose_breaks(const CoverModel& model, const Plan& plan, State after,
                                     const Deadline& deadline) {
  return BreakChooser(model, plan, std::move(after)).choose(deadline);
}

}  // namespace sortie
