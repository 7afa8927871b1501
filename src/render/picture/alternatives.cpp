#include "render/picture/alternatives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "explain/named_order.hpp"
#include "explain/wording.hpp"
#include "render/asset.hpp"
#include "render/html_text.hpp"
#include "render/picture/tables.hpp"
#include "study/statistics.hpp"

namespace sortie::render {
namespace {

constexpr std::size_t kAlternativesShown = 8;
constexpr std::size_t kAlternativesListed = 100;

// Extra costs run from a few seconds to hours, and an interval may reach below zero. So the axis is
// logarithmic in both directions, and straight near zero.
class CostAxis {
 public:
  void include(double cost) {
    least_ = std::min(least_, stretch(cost));
    most_ = std::max(most_, stretch(cost));
  }

  // The right is left free for the tail of a bound.
  [[nodiscard]] double percent(double cost) const {
    return 4 + 84 * (stretch(cost) - least_) / (most_ - least_);
  }

  // Zero, and as many powers of ten as there is room to name.
  [[nodiscard]] std::vector<double> ticks() const {
    constexpr double kLeastGap = 14;
    std::vector<double> ticks{0};
    for (const double sign : {-1.0, 1.0}) {
      double last = 0;
      for (double tick = 10 * sign; percent(tick) > 6 && percent(tick) < 94; tick *= 10) {
        if (std::abs(percent(tick) - percent(last)) >= kLeastGap) ticks.push_back(last = tick);
      }
    }
    return ticks;
  }

 private:
  static double stretch(double cost) { return std::copysign(std::log1p(std::abs(cost) / 5), cost); }

  double least_ = 0;
  double most_ = stretch(100);
};

class AlternativesTable {
 public:
  AlternativesTable(const System& system, const engine::Answer& answer)
      : system_(system),
        state_(answer.state),
        decision_(answer.decision),
        listed_(std::min(decision_.alternatives.size(), kAlternativesListed)) {
    for (std::size_t rank = 0; rank < listed_; ++rank) {
      const ScoredAlternative& scored = decision_.alternatives[rank];
      axis_.include(extra(scored) - doubt(scored));
      axis_.include(extra(scored) + doubt(scored));
    }
  }

  [[nodiscard]] std::string html() const {
    std::string labels;
    std::string grid;
    for (const double tick : axis_.ticks()) {
      const double x = axis_.percent(tick);
      labels += fmt::format(R"(<text x="{:.1f}%" y="14">{}</text>)", x, explain::grouped(tick));
      grid += fmt::format(R"(<line class="{0}" x1="{1:.1f}%" x2="{1:.1f}%" y2="100%"/>)",
                          tick == 0 ? "zero" : "grid", x);
    }
    std::vector<std::string> rows;
    for (std::size_t rank = 0; rank < listed_; ++rank) rows.push_back(row(rank, grid));
    const std::size_t unlisted = decision_.alternatives.size() - listed_;
    return folded_html(
               fmt::format(
                   R"(<table class="ranking"><thead><tr><th>#<th>Alternative<th>Extra cost<th><svg aria-hidden="true">{}</svg><tbody>)",
                   labels),
               rows, "</table>", kAlternativesShown) +
           (unlisted == 0
                ? ""
                : fmt::format(R"(<p class="note">The decision's JSON lists another {}.</p>)",
                              unlisted));
  }

 private:
  [[nodiscard]] double extra(const ScoredAlternative& scored) const {
    return (scored.cost - decision_.alternatives.front().cost).value();
  }

  // Half the 95% interval of an exact cost's difference from the best.
  [[nodiscard]] double doubt(const ScoredAlternative& scored) const {
    if (!scored.exact || decision_.scenarios < 2) return 0;
    return student_t_975(decision_.scenarios - 1) * scored.standard_error.value();
  }

  [[nodiscard]] std::string extra_html(const ScoredAlternative& scored) const {
    if (&scored == decision_.alternatives.data()) return "best";
    const double cost = extra(scored);
    if (!scored.exact) {
      return fmt::format(
          "+{} or more<small>a bound{}</small>", explain::grouped(std::floor(cost)),
          decision_.scenarios < 2 ? "" : ", se " + explain::grouped(scored.standard_error.value()));
    }
    if (decision_.scenarios < 2)
      return fmt::format("+{}<small>on one future</small>", explain::grouped(cost));
    if (cost + doubt(scored) < 0.5) return "+0<small>a tie</small>";
    return fmt::format("+{} ± {}<small>{}</small>", explain::grouped(cost),
                       explain::grouped(doubt(scored)),
                       cost > doubt(scored) ? "worse" : "too close to call");
  }

  [[nodiscard]] std::string chart_svg(const ScoredAlternative& scored) const {
    const double cost = extra(scored);
    if (!scored.exact) {
      return fmt::format(
          R"(<line class="tail" x1="{0:.1f}%" x2="97%" y1="50%" y2="50%"/><use href="#floor" class="bound" x="{0:.1f}%" y="50%"/>)",
          axis_.percent(cost));
    }
    return fmt::format(
        R"(<line class="bar" x1="{:.1f}%" x2="{:.1f}%" y1="50%" y2="50%"/><circle class="point" cx="{:.1f}%" cy="50%" r="5"/>)",
        axis_.percent(cost - doubt(scored)), axis_.percent(cost + doubt(scored)),
        axis_.percent(cost));
  }

  // What can be said of an order without looking ahead.
  [[nodiscard]] std::string note(const Order& order) const {
    const std::optional<double> eta = explain::name_order(system_, state_, order).eta_s;
    if (!eta) {
      return std::holds_alternative<ReviewEvent>(state_.event) && state_.calls.size() > 1
                 ? "and every other waiting call"
                 : "no unit is sent to it now";
    }
    if (explain::is_stay(state_, order)) return "it takes over no call";
    std::string note = "arrives in " + explain::minutes(Seconds(*eta));
    const auto* dispatch = std::get_if<DispatchOrder>(&order);
    if (dispatch == nullptr) return note;
    const std::string hours = explain::hours_text(state_.units[dispatch->unit], state_.now);
    if (!hours.empty()) note += "; " + hours;
    const double cost = first_stage_cost(system_, state_, order).value();
    if (dispatch->swaps()) {
      // The cost is that of the change, which for a unit that may not serve the call is no saving.
      return cost < 0 ? note + "; saves this call " + explain::grouped(-cost) : note;
    }
    if (dispatch->diverts()) return note + "; its own call needs another unit";
    return note + "; this call costs " + explain::grouped(cost);
  }

  [[nodiscard]] std::string row(std::size_t rank, std::string_view grid) const {
    const ScoredAlternative& scored = decision_.alternatives[rank];
    return fmt::format(
        R"(<tr{}><td>{}<th>{}<small>{}</small><td>{}<td><svg aria-hidden="true">{}{}</svg>)",
        rank == 0 ? R"( class="first")" : "", rank + 1,
        as_html_text(explain::order_text(system_, state_, scored.order)), note(scored.order),
        extra_html(scored), grid, chart_svg(scored));
  }

  const System& system_;
  const State& state_;
  const Decision& decision_;
  std::size_t listed_;
  CostAxis axis_;
};

std::string why_no_alternatives(const System& system, const engine::Answer& answer) {
  const Decision& decision = answer.decision;
  if (decision.status == SolverStatus::kFallback) {
    return "None were compared. A rule answered in place of the policy, and a rule does not score "
           "alternatives. The warnings say why.";
  }
  if (decision.alternatives.size() == 1) return "There were none: no other order was possible.";
  if (decision.orders.empty()) return "None were compared, and there is no order to give.";
  const auto is_for_crew = [&](const Order& order) {
    return std::holds_alternative<BreakOrder>(order) ||
           explain::is_homeward(system, answer.state, order);
  };
  if (std::ranges::all_of(decision.orders, is_for_crew))
    return "None are listed for a break, or for a crew that goes home.";
  return fmt::format(
      "The {} policy scored none. A rule never does: it follows a fixed recipe, and samples no "
      "futures.",
      as_html_line(answer.policy));
}

}  // namespace

std::string alternatives_html(const System& system, const engine::Answer& answer) {
  const Decision& decision = answer.decision;
  if (decision.alternatives.size() < 2) return "<p>" + why_no_alternatives(system, answer) + "</p>";
  return fill_page(asset("ranking.html"),
                   {{"count", std::to_string(decision.alternatives.size())},
                    {"futures", explain::counted(decision.scenarios, "sampled future")},
                    {"best", explain::grouped(decision.alternatives.front().cost.value())},
                    {"table", AlternativesTable(system, answer).html()}});
}

}  // namespace sortie::render
