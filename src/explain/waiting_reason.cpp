#include "explain/waiting_reason.hpp"

#include <fmt/format.h>

#include "explain/wording.hpp"

namespace sortie::explain {
namespace {

// Each method returns whole sentences, or nothing, unless it says otherwise.
class WaitWording {
 public:
  WaitWording(const Situation& facts, const WaitingCall& waiting)
      : facts_(facts),
        system_(facts.system()),
        state_(facts.state()),
        waiting_(waiting),
        call_(state_.calls[waiting.call]),
        type_(system_.call_types[call_.type]) {}

  [[nodiscard]] std::string in_full() const {
    if (waiting_.cause != WaitCause::kBetterUnit) {
      return sentences({fmt::format("{} waits: {}.", call_.id, obstacle()), prospect(), target()});
    }
    const Relief& promise = *waiting_.promise;
    return sentences(
        {fmt::format("{} waits for {}, which {}.", call_.id, label(promise.unit), timing(promise)),
         target(), spare_units()});
  }

  [[nodiscard]] std::string in_brief() const {
    if (!waiting_.promise) return fmt::format("Urgent {} still waits: {}.", call_.id, obstacle());
    return fmt::format("Urgent {} still waits for {}, due in {}.", call_.id,
                       label(waiting_.promise->unit), minutes(waiting_.promise->arrives_in));
  }

  [[nodiscard]] std::string warning() const {
    if (!waiting_.is_urgent || !waiting_.spare) return {};
    const Unit& spare = state_.units[waiting_.spare->unit];
    if (!type_.cost.is_suited(spare.type) ||
        !facts_.system().travel.has_route(spare.position, call_.location))
      return {};
    return fmt::format("Urgent call {} is held although {} is free, {} away.", call_.id,
                       label(waiting_.spare->unit), minutes(waiting_.spare->arrives_in));
  }

 private:
  [[nodiscard]] std::string label(UnitIndex unit) const {
    return unit_label(system_, state_.units[unit]);
  }

  static std::string timing(const Relief& relief) {
    return fmt::format("should clear in {} and arrive in {}", minutes(relief.clears_in),
                       minutes(relief.arrives_in));
  }

  // A clause.
  [[nodiscard]] std::string obstacle() const {
    if (waiting_.cause == WaitCause::kNoneInService) return "no unit in service may take it";
    if (waiting_.cause == WaitCause::kNoneFree) return "no unit that may take it is free";
    if (waiting_.cause == WaitCause::kOthersFirst) return "other calls take the free units";
    // The one that a dispatcher would reach for.
    const auto cost = [&](const Spare& spare) {
      return type_.cost(state_.units[spare.unit].type, spare.arrives_in);
    };
    const Spare nearer = waiting_.nearer_spare.value_or(*waiting_.spare);
    const Spare& kept = cost(nearer) < cost(*waiting_.spare) ? nearer : *waiting_.spare;
    std::string_view fate = facts_.is_by_rule() ? "is held back by the rule" : "is held back";
    if (facts_.had_foresight(QueueOrder{waiting_.call})) fate = "is kept for other calls";
    return fmt::format("{}, {} away, {}", label(kept.unit), minutes(kept.arrives_in), fate);
  }

  [[nodiscard]] std::string prospect() const {
    if (waiting_.cause == WaitCause::kNoneInService) return {};
    if (const std::optional<Relief>& promise = waiting_.promise) {
      return fmt::format("{} {}.", label(promise->unit), timing(*promise));
    }
    if (!waiting_.behind) return "No busy unit is left for it.";
    return fmt::format(
        "No busy unit is left for it: it is behind {}{}.", state_.calls[*waiting_.behind].id,
        waiting_.calls_ahead > 1 ? fmt::format(" and {} more", waiting_.calls_ahead - 1) : "");
  }

  [[nodiscard]] std::string spare_units() const {
    const Spare& spare = *waiting_.spare;
    const Unit& unit = state_.units[spare.unit];
    const Seconds promised = waiting_.promise->arrives_in;
    if (!type_.cost.is_suited(unit.type) && spare.arrives_in < promised) return other_type(spare);
    // One of another type needs a word if it would be there first, and somebody is watching.
    const std::optional<Spare>& nearer = waiting_.nearer_spare;
    const bool is_tempting =
        nearer && nearer->arrives_in < promised &&
        (waiting_.is_urgent || answers(QueueOrder{waiting_.call}, state_.event));
    return sentences({fmt::format("{} spare {}, {}, is {} away{}.",
                                  waiting_.is_search_complete ? "The nearest" : "A",
                                  unit_noun(system_, unit.type), unit.id, minutes(spare.arrives_in),
                                  drawback(spare)),
                      is_tempting ? other_type(*nearer) : ""});
  }

  // The end of a sentence. An urgent call may wait only if the spare unit would be late anyway.
  [[nodiscard]] std::string drawback(const Spare& spare) const {
    const Seconds promised = waiting_.promise->arrives_in;
    if (spare.arrives_in - promised >= kNoticeable &&
        minutes(spare.arrives_in) == minutes(promised))
      return fmt::format(", {} more", minutes(spare.arrives_in - promised));
    const bool is_too_far = waiting_.is_urgent && waiting_.waited <= type_.target &&
                            waiting_.waited + spare.arrives_in > type_.target;
    if (!is_too_far) return {};
    return *waiting_.misses_target ? ", also too far for the target" : ", too far for the target";
  }

  [[nodiscard]] std::string other_type(const Spare& spare) const {
    const Unit& unit = state_.units[spare.unit];
    return fmt::format("{} is {} away but is {}.", unit.id, minutes(spare.arrives_in),
                       system_.unit_types[unit.type]);
  }

  [[nodiscard]] std::string target() const {
    if (type_.target == Seconds::infinite()) {
      if (waiting_.waited < kNoticeable) return {};
      return fmt::format("{} has waited {}.", call_.id, minutes(waiting_.waited));
    }
    if (waiting_.waited > type_.target) {
      return fmt::format("{} has waited {}, past its {} target.", call_.id,
                         minutes(waiting_.waited), minutes(type_.target));
    }
    if (!waiting_.misses_target) {
      return fmt::format("{} has {} left of its target.", call_.id,
                         minutes(type_.target - waiting_.waited));
    }
    return fmt::format("{} {} its {} target.", call_.id,
                       *waiting_.misses_target ? "is set to miss" : "should meet",
                       minutes(type_.target));
  }

  const Situation& facts_;
  const System& system_;
  const State& state_;
  const WaitingCall& waiting_;
  const Call& call_;
  const CallType& type_;
};

}  // namespace

std::string waiting_reason(const Situation& facts, const WaitingCall& waiting) {
  return WaitWording(facts, waiting).in_full();
}

std::string urgent_calls_left(const Situation& facts, std::span<const WaitingCall> calls,
                              std::optional<CallIndex> told) {
  std::string first;
  std::size_t more = 0;
  for (const WaitingCall& waiting : calls) {
    if (!waiting.is_urgent || waiting.call == told) continue;
    if (first.empty()) {
      first = WaitWording(facts, waiting).in_brief();
    } else {
      ++more;
    }
  }
  if (more == 0) return first;
  return fmt::format("{} {} wait{}.", first, counted(more, "more urgent call"),
                     more == 1 ? "s" : "");
}

std::string hold_warning(const Situation& facts, const WaitingCall& waiting) {
  return WaitWording(facts, waiting).warning();
}

}  // namespace sortie::explain
