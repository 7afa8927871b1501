#include "explain/waiting_reason.hpp"

#include <fmt/format.h>

#include "explain/recall_reason.hpp"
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
        type_(system_.call_types[call_.type]),
        name_(facts.label(waiting.call)) {}

  [[nodiscard]] std::string in_full() const {
    if (waiting_.cause != WaitCause::kBetterUnit) {
      return sentences(
          {fmt::format("{} waits: {}.", name_, obstacle()), prospect(), target(), resting_crew()});
    }
    const Relief& promise = *waiting_.promise;
    return sentences(
        {fmt::format("{} waits for {}, which {}.", name_, label(promise.unit), timing(promise)),
         target(), spare_units(), resting_crew()});
  }

  [[nodiscard]] std::string in_brief() const {
    if (!waiting_.promise) return fmt::format("Urgent {} still waits: {}.", name_, obstacle());
    return fmt::format("Urgent {} still waits for {}, due in {}.", name_,
                       label(waiting_.promise->unit), minutes(waiting_.promise->arrives_in));
  }

  [[nodiscard]] std::string warning() const {
    if (!waiting_.is_urgent) return {};
    for (const std::optional<Spare>& spare : {waiting_.spare, waiting_.resting}) {
      if (!spare) continue;
      const Unit& unit = state_.units[spare->unit];
      if (!type_.cost.is_suited(unit.type) ||
          !system_.travel.has_route(unit.position, call_.location))
        continue;
      return fmt::format("Urgent call {} is held although {} {}, {} away.", name_,
                         label(spare->unit),
                         unit.is_resting() ? "may be called from its break" : "is free",
                         minutes(spare->arrives_in));
    }
    return {};
  }

 private:
  [[nodiscard]] std::string label(UnitIndex unit) const {
    return unit_label(system_, state_.units[unit]);
  }

  [[nodiscard]] std::string timing(const Relief& relief) const {
    const UnitStatus status = state_.units[relief.unit].status;
    std::string_view step = "clear";
    if (status == UnitStatus::kOnBreak) step = "end its break";
    if (status == UnitStatus::kOffDuty) step = "come on duty";
    return fmt::format("should {} in {} and arrive in {}", step, minutes(relief.clears_in),
                       minutes(relief.arrives_in));
  }

  // A clause.
  [[nodiscard]] std::string shortage() const {
    const bool has_none = waiting_.cause == WaitCause::kNoneInService;
    std::string lead;
    std::string_view other;
    if (const std::optional<UnitIndex> used = waiting_.used;
        used && (has_none || facts_.is_free(*used))) {
      const std::optional<CallIndex> sent_to = facts_.plan().call_for(*used);
      const bool goes_now = sent_to && state_.calls[*sent_to].id == call_.id;
      lead = fmt::format("{} {} another of its needs, and ", state_.units[*used].id,
                         goes_now ? "fills" : "has filled");
      other = "other ";
    }
    if (has_none) return fmt::format("{}no {}unit in service may take it", lead, other);
    if (waiting_.cause == WaitCause::kNoneFree)
      return fmt::format("{}no {}unit that may take it is free", lead, other);
    return fmt::format("{}other calls take the {}free units", lead, other);
  }

  // A clause.
  [[nodiscard]] std::string obstacle() const {
    if (!waiting_.spare) return shortage();
    // The one that a dispatcher would reach for.
    const auto cost = [&](const Spare& spare) {
      return type_.cost(state_.units[spare.unit].type, spare.arrives_in);
    };
    const Spare nearer = waiting_.nearer_spare.value_or(*waiting_.spare);
    const Spare& kept = cost(nearer) < cost(*waiting_.spare) ? nearer : *waiting_.spare;
    std::string_view fate = facts_.is_by_rule() ? "is held back by the rule" : "is held back";
    if (facts_.had_foresight(QueueOrder{waiting_.call})) fate = "is kept for other calls";
    if (facts_.plan().is_wanted_for_transport(kept.unit, waiting_.call)) fate = kKeptForTransport;
    const std::string hours = hours_of(kept.unit);
    return fmt::format("{}, {} away, {}", label(kept.unit), minutes(kept.arrives_in),
                       hours.empty() ? fate : hours);
  }

  // What the hours of a spare unit hold against a call. It follows the unit's name.
  [[nodiscard]] std::string hours_of(UnitIndex spare) const {
    if (facts_.rests(spare)) return "begins its break";
    const Seconds left = state_.units[spare].duty.shift_end - state_.now;
    return left <= kHour ? "goes off duty in " + minutes(left) : "";
  }

  [[nodiscard]] std::string resting_crew() const {
    const std::optional<Spare>& crew = waiting_.resting;
    if (!crew || (waiting_.promise && waiting_.promise->arrives_in - crew->arrives_in < kMinute))
      return {};
    return fmt::format("{}, {} away, is left on its break.", state_.units[crew->unit].id,
                       minutes(crew->arrives_in));
  }

  [[nodiscard]] std::string leaving_crew() const {
    if (!waiting_.leaving) return {};
    return fmt::format("{} {}.", state_.units[*waiting_.leaving].id,
                       facts_.is_past_shift(*waiting_.leaving)
                           ? "is past its shift"
                           : "should clear only after its shift ends");
  }

  [[nodiscard]] std::string prospect() const {
    if (waiting_.cause == WaitCause::kNoneInService) return {};
    if (const std::optional<Relief>& promise = waiting_.promise) {
      return fmt::format("{} {}.", label(promise->unit), timing(*promise));
    }
    return sentences({place_in_queue(), detained_unit(), leaving_crew()});
  }

  [[nodiscard]] std::string detained_unit() const {
    if (!waiting_.detained) return {};
    const Unit& unit = state_.units[*waiting_.detained];
    return fmt::format("{} must stay with {}, which has no unit to transport the patient.", unit.id,
                       unit.job.call.value().id);
  }

  [[nodiscard]] std::string place_in_queue() const {
    if (!waiting_.behind) return "No busy unit is left for it.";
    return fmt::format(
        "No busy unit is left for it: it is behind {}{}.", facts_.label(*waiting_.behind),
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
      return fmt::format("{} has waited {}.", name_, minutes(waiting_.waited));
    }
    if (waiting_.waited > type_.target) {
      return fmt::format("{} has waited {}, past its {} target.", name_, minutes(waiting_.waited),
                         minutes(type_.target));
    }
    if (!waiting_.misses_target) {
      return fmt::format("{} has {} left of its target.", name_,
                         minutes(type_.target - waiting_.waited));
    }
    return fmt::format("{} {} its {} target.", name_,
                       *waiting_.misses_target ? "is set to miss" : "should meet",
                       minutes(type_.target));
  }

  const Situation& facts_;
  const System& system_;
  const State& state_;
  const WaitingCall& waiting_;
  const Call& call_;
  const CallType& type_;
  std::string name_;
};

}  // namespace

std::string waiting_reason(const Situation& facts, const WaitingCall& waiting, Effort& effort) {
  std::optional<Offer> offer;
  if (waiting.promise) offer = {waiting.promise->unit, waiting.promise->arrives_in};
  return sentences({loss_text(facts, waiting.call), WaitWording(facts, waiting).in_full(),
                    diversion_not_made(facts, QueueOrder{waiting.call}, offer, effort)});
}

std::string urgent_calls_left(const Situation& facts, std::span<const WaitingCall> calls,
                              std::optional<CallIndex> told) {
  std::string first;
  std::size_t more = 0;
  bool counts_needs = false;
  for (const WaitingCall& waiting : calls) {
    if (!waiting.is_urgent || waiting.call == told) continue;
    if (first.empty()) {
      first = WaitWording(facts, waiting).in_brief();
    } else {
      ++more;
      counts_needs = counts_needs || facts.state().calls[waiting.call].plan;
    }
  }
  if (more == 0) return first;
  return fmt::format("{} {} wait{}.", first,
                     counted(more, counts_needs ? "more urgent need" : "more urgent call"),
                     more == 1 ? "s" : "");
}

std::string hold_warning(const Situation& facts, const WaitingCall& waiting) {
  return WaitWording(facts, waiting).warning();
}

}  // namespace sortie::explain
