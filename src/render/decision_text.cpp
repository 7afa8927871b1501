#include "render/decision_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "explain/named_order.hpp"
#include "explain/wording.hpp"
#include "text/findings.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

// How much worse than the best an alternative is.
std::string margin_text(const ScoredAlternative& alternative, const ScoredAlternative& best) {
  if (&alternative == &best) return "best";
  const double margin = (alternative.cost - best.cost).value();
  if (!alternative.exact) return fmt::format("{:+.0f} or more", std::floor(margin));
  return fmt::format("{:+.0f} (se {:.0f})", margin, alternative.standard_error.value());
}

std::string alternatives_table(const System& system, const engine::Answer& answer) {
  constexpr std::size_t kMostShown = 5;
  const std::vector<ScoredAlternative>& all = answer.decision.alternatives;
  if (all.size() < 2) return {};
  std::vector<std::string> names;
  std::vector<std::string> hours;  // Of the crew that each would send to a call.
  std::size_t width = 0;
  for (std::size_t i = 0; i < std::min(all.size(), kMostShown); ++i) {
    names.push_back(explain::order_text(system, answer.state, all[i].order));
    width = std::max(width, names.back().size());
    const auto* sent = std::get_if<DispatchOrder>(&all[i].order);
    hours.push_back(sent == nullptr
                        ? ""
                        : explain::hours_text(answer.state.units[sent->unit], answer.state.now));
  }
  const auto row = [&](std::string_view name, std::string_view drive, std::string_view margin,
                       std::string_view crew) {
    const std::string rest =
        crew.empty() ? std::string(margin) : fmt::format("{:<22}  {}", margin, crew);
    return fmt::format("  {:<{}}  {:>8}  {}\n", name, width, drive, rest);
  };
  std::string table = row("Alternative", "Drive", "Extra cost, weighted s",
                          std::ranges::all_of(hours, &std::string::empty) ? "" : "Crew");
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::optional<double> eta = explain::name_order(system, answer.state, all[i].order).eta_s;
    const bool drives = eta && !explain::is_stay(answer.state, all[i].order);
    table += row(names[i], drives ? explain::minutes(Seconds(*eta)) : "",
                 margin_text(all[i], all.front()), hours[i]);
  }
  if (all.size() > kMostShown) table += fmt::format("  and {} more\n", all.size() - kMostShown);
  return table + "\n";
}

// Capitals and marks, because a terminal or a log may have no colour.
constexpr std::string_view kAlarm = "!!! URGENT CALL WAITING: ";

// A crew that is on its way has to be told, so such an order must not pass for an ordinary one.
std::string recall_banner(const System& system, const State& state, const Order& order) {
  const std::optional<UnitIndex> recalled = recalled_by(order);
  if (!recalled) return {};
  const Unit& unit = state.units[*recalled];
  return printable(fmt::format(">>> {}: {} must stop driving to {}",
                               recalled == unit_of(order) ? "DIVERSION" : "SWAP",
                               explain::unit_label(system, unit), unit.job.call.value().id)) +
         "\n";
}

bool is_held_by_order(const Decision& decision, CallIndex call) {
  return std::ranges::count(decision.orders, Order(QueueOrder{call})) > 0;
}

// Each order, with its reason below it.
std::string orders_text(const System& system, const engine::Answer& answer) {
  const std::vector<Order>& orders = answer.decision.orders;
  const explain::Explanation& explanation = answer.explanation;
  if (orders.empty()) {
    // If calls wait, the reason would only repeat their lines.
    return "No orders\n" +
           (explanation.waiting.empty() ? printable(explanation.reason) + "\n" : "");
  }
  std::string text;
  for (std::size_t i = 0; i < orders.size(); ++i) {
    const bool is_alarm = std::holds_alternative<QueueOrder>(orders[i]) &&
                          std::ranges::any_of(explanation.waiting, [&](const auto& waiting) {
                            return waiting.is_urgent && waiting.call == call_of(orders[i]);
                          });
    const std::string_view indent = orders.size() > 1 ? "  " : "";
    text += recall_banner(system, answer.state, orders[i]);
    text += fmt::format("{}\n{}{}\n", explain::order_text(system, answer.state, orders[i]),
                        is_alarm ? kAlarm : indent, printable(explanation.reasons.at(i)));
  }
  return text;
}

// The calls that wait with no order of their own: every urgent one, and the first few others.
std::string waiting_text(const engine::Answer& answer) {
  constexpr std::size_t kMostRoutine = 5;
  std::string alarms;
  std::string others;
  std::size_t routine = 0;
  bool counts_needs = false;
  for (const explain::WaitingCall& waiting : answer.explanation.waiting) {
    if (is_held_by_order(answer.decision, waiting.call)) continue;
    if (waiting.is_urgent) {
      alarms += fmt::format("{}{}\n", kAlarm, printable(waiting.reason));
    } else if (++routine <= kMostRoutine) {
      others += printable(waiting.reason) + "\n";
    } else if (answer.state.calls[waiting.call].plan) {
      counts_needs = true;
    }
  }
  if (routine > kMostRoutine)
    others += fmt::format(
        "And {}.\n", explain::counted(routine - kMostRoutine,
                                      counts_needs ? "more routine need" : "more routine call"));
  return alarms.empty() && others.empty() ? "" : "\n" + alarms + others;
}

}  // namespace

std::string decision_text(const System& system, const engine::Answer& answer) {
  const Decision& decision = answer.decision;
  std::string text = orders_text(system, answer) + waiting_text(answer);
  if (decision.review_in) text += printable(answer.explanation.review) + "\n";
  text += '\n';
  text += alternatives_table(system, answer);
  for (const std::string& warning : decision.warnings) {
    text += fmt::format("Warning: {}\n", printable(as_sentence(warning)));
  }
  text += fmt::format("{}: {}, ", answer.policy, engine::status_name(decision.status));
  if (decision.scenarios > 0) text += explain::counted(decision.scenarios, "scenario") + ", ";
  return text + fmt::format("{:.0f} ms\n", answer.elapsed.count());
}

}  // namespace sortie::render
