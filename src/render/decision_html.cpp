#include "render/decision_html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "explain/situation.hpp"
#include "explain/wording.hpp"
#include "model/crews.hpp"
#include "render/asset.hpp"
#include "render/html_text.hpp"
#include "render/picture/alternatives.hpp"
#include "render/picture/map.hpp"
#include "render/picture/tables.hpp"
#include "text/findings.hpp"

namespace sortie::render {
namespace {

constexpr std::size_t kItemsShown = 4;

// It describes the state as it came, before any unit was recalled.
std::string event_text(const explain::Situation& facts) {
  const System& system = facts.system();
  const State& state = facts.state();
  std::string text = has_crew_hours(state) ? "A review of the crews and the waiting calls"
                                           : "A review of the waiting calls";
  if (const auto* event = std::get_if<CallEvent>(&state.event)) {
    const Call& call = state.calls[event->call];
    text = fmt::format("Call {}, of type {}, came in", call.id,
                       system.call_types[call.plan.value_or(call.type)].id);
    if (event->needs > 1) text += fmt::format(" with {} needs", event->needs);
  } else if (const auto* release = std::get_if<UnitFreeEvent>(&state.event)) {
    text =
        explain::unit_label(system, state.units[release->unit]) +
        (facts.is_past_shift(release->unit) ? " cleared after the end of its shift" : " came free");
  }
  std::size_t available = 0;
  std::size_t resting = 0;
  for (const UnitIndex unit : state.units.indices()) {
    available += facts.is_free(unit) && facts.recall_of(unit) == nullptr ? 1U : 0U;
    resting += state.units[unit].status == UnitStatus::kOnBreak ? 1U : 0U;
  }
  const std::size_t recalled = facts.recalls().size();
  const bool has_needs = std::ranges::any_of(
      state.calls.begin(), state.calls.end() - static_cast<std::ptrdiff_t>(recalled),
      [](const Call& call) { return call.plan.has_value(); });
  return fmt::format("{}. {} of {} available, {}{} without a unit.", text, available,
                     explain::counted(state.units.size(), "unit"),
                     resting == 0 ? "" : fmt::format("{} on a break, ", resting),
                     explain::counted(state.calls.size() - recalled, has_needs ? "need" : "call"));
}

// One line for each crew that has to be told to stop. None is folded away.
std::string recalls_html(const explain::Situation& facts) {
  const State& state = facts.state();
  std::string items;
  for (const auto& [order, left] : facts.recalls()) {
    const std::optional<UnitIndex> next = facts.plan().unit_for(left);
    items += fmt::format(
        "<li><b>{}</b> {}", order.diverts() ? "Diversion" : "Swap",
        as_html_line(fmt::format(
            "{} must stop driving to {}, which {}.",
            explain::unit_label(facts.system(), state.units[order.recalls.value()]),
            facts.label(left), next ? "gets " + state.units[*next].id : "waits again")));
  }
  return items.empty() ? ""
                       : R"(<section id="recalls" role="alert"><ul>)" + items + "</ul></section>";
}

// The order that answers the event is the headline. Any others are listed with it, in sequence.
std::string sequence_html(const System& system, const engine::Answer& answer) {
  const std::vector<Order>& orders = answer.decision.orders;
  if (orders.size() < 2) return {};
  std::vector<std::string> items;
  items.reserve(orders.size());
  for (const Order& order : orders) {
    items.push_back(fmt::format(R"(<li value="{}">{}<small>{}</small>)", items.size() + 1,
                                as_html_text(explain::order_text(system, answer.state, order)),
                                as_html_line(answer.explanation.reasons.at(items.size()))));
  }
  return fmt::format("<h3>All {} orders, in sequence</h3>{}", orders.size(),
                     folded_html("<ol>", items, "</ol>", kItemsShown));
}

// One line for each urgent call left waiting. The table of calls has the whole account.
std::string alarm_html(const System& system, const engine::Answer& answer) {
  std::vector<std::string> items;
  std::set<std::string_view> calls;
  for (const explain::WaitingCall& waiting : answer.explanation.waiting) {
    if (!waiting.is_urgent) continue;
    calls.insert(answer.state.calls[waiting.call].id);
    std::string prospect = "No unit is lined up";
    if (const std::optional<Relief>& promise = waiting.promise) {
      prospect = fmt::format("{} is due in {}",
                             explain::unit_label(system, answer.state.units[promise->unit]),
                             explain::minutes(promise->arrives_in));
    }
    items.push_back(
        fmt::format("<li><b>{}</b> has waited {}. {}.{}",
                    as_html_line(explain::call_label(system, answer.state, waiting.call)),
                    explain::minutes(waiting.waited), as_html_line(prospect),
                    waiting.misses_target.value_or(false) ? " <b>Misses its target.</b>" : ""));
  }
  if (items.empty()) return {};
  return fmt::format(
      R"(<section id="urgent" role="alert"><h2><svg viewBox="-11 -11 22 22" aria-hidden="true"><use href="#late-burst" class="urgent"/></svg>{} waiting</h2>{}</section>)",
      explain::counted(calls.size(), "urgent call"),
      folded_html("<ul>", items, "</ul>", kItemsShown));
}

std::string warnings_html(const Decision& decision) {
  std::vector<std::string> items;
  items.reserve(decision.warnings.size());
  for (const std::string& warning : decision.warnings) {
    items.push_back("<li><b>Warning:</b> " + as_html_line(as_sentence(warning)));
  }
  return folded_html(R"(<ul class="bad">)", items, "</ul>", kItemsShown);
}

std::string_view status_in_words(SolverStatus status) {
  if (status == SolverStatus::kFallback) return "Fallback: a simple rule answered";
  return status == SolverStatus::kDeadline ? "Cut short by the deadline" : "Complete";
}

std::string solver_html(const engine::Answer& answer) {
  const Decision& decision = answer.decision;
  return fmt::format(
      R"(<b class="{}">{}</b> Policy {}, {}seed {}, {:.0f} ms.)",
      engine::status_name(decision.status), status_in_words(decision.status),
      as_html_line(answer.policy),
      decision.scenarios == 0 ? "" : explain::counted(decision.scenarios, "sampled future") + ", ",
      answer.seed, answer.elapsed.count());
}

}  // namespace

std::string decision_html(const System& system, const engine::Answer& answer) {
  const Decision& decision = answer.decision;
  const explain::Situation facts(system, answer.state, decision);
  const Order* main = facts.main_order();
  std::string time =
      format_timestamp({std::chrono::floor<std::chrono::seconds>(answer.time.wall_clock)});
  time[time.find('T')] = ' ';
  const std::string reason =
      explain::sentences({answer.explanation.reason, answer.explanation.review});
  std::map<std::string_view, std::string> parts;
  parts["style"] = assets({"base.css", "decision.css"});
  parts["name"] = as_html_line(system.name.empty() ? "A decision" : system.name);
  parts["time"] = time;
  parts["event"] = as_html_line(event_text(facts));
  parts["alarm"] = alarm_html(system, answer) + recalls_html(facts);
  parts["headline"] = main == nullptr
                          ? "No orders"
                          : as_html_text(explain::order_text(system, answer.state, *main));
  parts["reason"] = as_html_line(reason);
  parts["sequence"] = sequence_html(system, answer);
  parts["warnings"] = warnings_html(decision);
  parts["solver"] = solver_html(answer);
  parts["maps"] = maps_html(compose_scene(system, answer));
  parts["lines"] = system.travel.streets() != nullptr ? "lines follow the quickest open streets"
                                                      : "lines join places: they are not routes";
  parts["alternatives"] = alternatives_html(system, answer);
  parts["units"] = nearest_units_html(system, answer);
  parts["calls"] = calls_html(system, answer) + crews_html(system, answer);
  return fill_page(asset("decision.html"), parts);
}

}  // namespace sortie::render
