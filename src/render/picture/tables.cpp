#include "render/picture/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "explain/recall_reason.hpp"
#include "explain/situation.hpp"
#include "explain/wording.hpp"
#include "model/diversion.hpp"
#include "render/html_text.hpp"

namespace sortie::render {
namespace {

constexpr std::size_t kFactsShown = 6;

// Table rows in the order of their keys, and then in the order in which they came.
using SortedRows = std::multimap<std::pair<double, double>, std::string>;

std::string facts_html(std::string_view title, std::string_view columns, const SortedRows& sorted) {
  if (sorted.empty()) return {};
  std::vector<std::string> rows;
  rows.reserve(sorted.size());
  for (const auto& [key, row] : sorted) rows.push_back(row);
  return fmt::format(
      "<section><h2>{}</h2>{}</section>", title,
      folded_html(fmt::format(R"(<table class="facts"><thead><tr>{}<tbody>)", columns), rows,
                  "</table>", kFactsShown));
}

std::string fact_row(bool is_chosen, std::string_view name, std::string_view note,
                     std::string_view first, std::string_view second) {
  return fmt::format("<tr{}><th>{}<small>{}</small><td>{}<td>{}",
                     is_chosen ? R"( class="first")" : "", as_html_line(name), as_html_line(note),
                     first, as_html_line(second));
}

std::optional<CallIndex> subject_of(const explain::Situation& facts) {
  return facts.main_order() != nullptr ? call_of(*facts.main_order()) : std::nullopt;
}

// When a unit could be at a call, and what it is doing meanwhile.
struct Prospect {
  Seconds arrival;  // Infinite if there is no telling.
  std::string note;
  bool is_on_duty = true;  // By the time that it could go.
};

Prospect prospect_of(const explain::Situation& facts, UnitIndex index, CallIndex subject) {
  const Call& call = facts.state().calls[subject];
  Prospect prospect{Seconds::infinite(), explain::standing_text(facts, index)};
  const Unit& unit = facts.state().units[index];
  if (is_on_call(unit, facts.system().call_types[call.type], facts.state().now) ||
      facts.plan().call_for(index)) {
    prospect.arrival = facts.drive(index, call);
  } else if (facts.is_past_shift(index)) {
    prospect.is_on_duty = false;
  } else if (const std::optional<Release> release = facts.release(index)) {
    const Relief relief = facts.relief(index, *release, call);
    prospect.is_on_duty = release->time < unit.duty.shift_end;
    if (prospect.is_on_duty) prospect.arrival = relief.arrives_in;
    prospect.note += unit.is_resting() ? " for " + explain::long_time(relief.clears_in) + " more"
                                       : ", clear in " + explain::minutes(relief.clears_in);
  } else {
    prospect.note += ", to stay until a unit comes to transport the patient";
  }
  if (may_divert(facts.guards(), facts.plan(), index, subject)) {
    prospect.arrival = facts.drive(index, call);
    prospect.note = explain::standing_text(facts, index) + "; it would have to be diverted";
    prospect.is_on_duty = true;
  }
  if (const std::string hours = explain::hours_text(unit, facts.state().now); !hours.empty())
    prospect.note += "; " + hours;
  if (const std::optional<CallIndex> sent_to = facts.plan().call_for(index))
    prospect.note += "; sent to " + facts.label(*sent_to);
  return prospect;
}

std::string arrival_text(const Prospect& prospect) {
  if (!prospect.is_on_duty) return "shift over";
  return prospect.arrival < Seconds::infinite() ? explain::minutes(prospect.arrival) : "unknown";
}

std::string from_now(Seconds moment, Seconds now) {
  return moment >= now ? "in " + explain::long_time(moment - now)
                       : explain::long_time(now - moment) + " ago";
}

std::string break_text(const explain::Situation& facts, UnitIndex index) {
  const Unit& unit = facts.state().units[index];
  const Seconds now = facts.state().now;
  if (!unit.duty.meal) return "none owed";
  const Break& meal = *unit.duty.meal;
  if (unit.status == UnitStatus::kOnBreak) {
    if (!facts.rests(index)) return "interrupted";
    return "under way, " + (unit.since + meal.duration >= now
                                ? "ends " + from_now(unit.since + meal.duration, now)
                                : "over time");
  }
  if (facts.rests(index)) return "begins now";
  return (meal.from > now ? "opens " + from_now(meal.from, now) + ", " : "") +
         explain::break_due_text(unit, now);
}

// The next moment at which the crew's hours matter.
Seconds next_limit(const Unit& unit) {
  if (unit.status == UnitStatus::kOffDuty) return unit.duty.shift_start;
  if (!unit.duty.meal) return unit.duty.shift_end;
  return std::min(unit.duty.shift_end, unit.is_resting() ? unit.since + unit.duty.meal->duration
                                                         : unit.duty.meal->until);
}

}  // namespace

std::string folded_html(std::string_view open, std::span<const std::string> rows,
                        std::string_view close, std::size_t shown) {
  if (rows.empty()) return {};
  std::string html(open);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    // Folding one row away would save nothing.
    if (row == shown && rows.size() > shown + 1) {
      html +=
          fmt::format("{}<details><summary>{} more</summary>{}", close, rows.size() - shown, open);
    }
    html += rows[row] + "\n";
  }
  return html.append(close).append(rows.size() > shown + 1 ? "</details>" : "");
}

std::string nearest_units_html(const System& system, const engine::Answer& answer) {
  const State& state = answer.state;
  const explain::Situation facts(system, state, answer.decision);
  const std::optional<CallIndex> subject = subject_of(facts);
  if (!subject) return {};
  const Call& call = state.calls[*subject];
  SortedRows rows;
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (has_attended(unit, call)) continue;
    const Prospect prospect = prospect_of(facts, index, *subject);
    const std::optional<CallIndex> sent_to = facts.plan().call_for(index);
    const std::optional<Cost>& mismatch = system.call_types[call.type].cost.mismatches[unit.type];
    // The chosen unit leads, however far off it is.
    rows.emplace(std::pair(sent_to == subject ? 0.0 : 1.0, prospect.arrival.value()),
                 fact_row(sent_to == subject, explain::unit_label(system, unit), prospect.note,
                          arrival_text(prospect),
                          mismatch ? explain::grouped(mismatch->value()) : "not allowed"));
  }
  return facts_html("Who could reach " + as_html_line(facts.label(*subject)),
                    "<th>Unit<th>Could arrive in<th>Penalty for its type", rows);
}

std::string calls_html(const System& system, const engine::Answer& answer) {
  const State& state = answer.state;
  const explain::Situation facts(system, state, answer.decision);
  const std::optional<CallIndex> subject = subject_of(facts);
  IndexedVector<CallIndex, const explain::WaitingCall*> accounts(state.calls.size(), nullptr);
  for (const explain::WaitingCall& waiting : answer.explanation.waiting)
    accounts[waiting.call] = &waiting;
  SortedRows rows;
  for (const CallIndex index : state.calls.indices()) {
    const Call& call = state.calls[index];
    const CallType& type = system.call_types[call.type];
    const Seconds waited = state.now - call.received;
    std::string note = fmt::format("type {}, urgency {:g}", type.id, type.weight());
    if (accounts[index] != nullptr) {
      note += ". " + accounts[index]->reason;
    } else if (waited > type.target) {
      note += fmt::format(", past its target of {}", explain::minutes(type.target));
    }
    if (const explain::Recall* recall = facts.recall_of(index);
        recall != nullptr && accounts[index] == nullptr) {
      note += fmt::format(". It had {}.", state.units[recall->order.recalls.value()].id);
    }
    const std::optional<UnitIndex> sent = facts.plan().unit_for(index);
    const bool is_urgent = facts.is_urgent(call);
    const std::string waits = is_urgent ? "WAITS" : "waits";
    const double urgency =
        index == subject ? std::numeric_limits<double>::infinity() : type.weight();
    rows.emplace(
        std::pair(-urgency, -waited.value()),
        fact_row(index == subject, facts.label(index) + (is_urgent ? " · urgent" : ""), note,
                 explain::minutes(waited), sent ? "gets " + state.units[*sent].id : waits));
  }
  return facts_html("The calls", "<th>Call<th>Has waited<th>Now", rows);
}

std::string crews_html(const System& system, const engine::Answer& answer) {
  const State& state = answer.state;
  const explain::Situation facts(system, state, answer.decision);
  SortedRows rows;
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (!unit.has_hours()) continue;
    std::string note = explain::standing_text(facts, index);
    if (unit.status == UnitStatus::kOffDuty)
      note += ", due on " + from_now(unit.duty.shift_start, state.now);
    if (unit.home) note += "; home " + system.stations[*unit.home].id;
    const bool has_order = facts.plan().order_for(index) != nullptr;
    rows.emplace(std::pair(has_order ? 0.0 : 1.0, next_limit(unit).value()),
                 fact_row(has_order, explain::unit_label(system, unit), note,
                          unit.duty.ends() ? from_now(unit.duty.shift_end, state.now) : "not given",
                          break_text(facts, index)));
  }
  return facts_html("The crews", R"(<th>Unit<th>Shift ends<th class="wide">Break)", rows);
}

}  // namespace sortie::render
