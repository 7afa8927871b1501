#include "policy/lookahead.hpp"

#include <new>
#include <utility>

#include "lp/status.hpp"

namespace sortie {
namespace {

// The rest of the time is for freeing the scenarios and for the fallback.
constexpr double kSolverShare = 0.95;
// What a question may use of the time left, if another may follow.
constexpr double kQuestionShare = 0.7;

// Says how much of a decision, whose orders are final, was left to the fallback.
void report_trouble(Decision& decision, const std::string& trouble, bool only_move_up_lost) {
  decision.status = SolverStatus::kDeadline;
  if (only_move_up_lost) {
    decision.warnings.push_back(trouble + ", so no move-up was considered.");
  } else if (!decision.alternatives.empty() && !decision.orders.empty() &&
             decision.orders.front() == decision.alternatives.front().order) {
    decision.warnings.push_back(trouble +
                                ", so the matching rule settled what followed the first order.");
  } else {
    decision.status = SolverStatus::kFallback;
    decision.alternatives.clear();
    decision.scenarios = 0;
    decision.warnings.push_back(trouble + ", so the matching rule answered.");
  }
}

}  // namespace

LookaheadPolicy::LookaheadPolicy(const System& system, Parts parts)
    : system_(system), parts_(std::move(parts)), pool_(parts_.threads) {}

Decision LookaheadPolicy::decide(const State& state, const Deadline& deadline) {
  Decision decision;
  Agenda agenda(system_, state, parts_.move_up_cost);
  std::string trouble;
  try {
    if (!work_through(agenda, decision, deadline.portion(kSolverShare))) trouble = "Time ran out";
  } catch (const lp::NumericalError& error) {
    trouble = std::string("The solver failed (") + error.what() + ")";
  } catch (const std::bad_alloc&) {
    trouble = "Memory ran out";
  }
  if (!trouble.empty() && !agenda.is_moving_up()) {
    agenda.finish_with(parts_.fallback->decide(agenda.state(), {}).orders);
  }
  decision.orders = agenda.orders();
  if (!trouble.empty()) report_trouble(decision, trouble, agenda.is_moving_up());
  decision.review_in = review_delay(system_, state, decision.orders);
  return decision;
}

bool LookaheadPolicy::work_through(Agenda& agenda, Decision& decision, const Deadline& deadline) {
  while (const std::optional<Question> question = agenda.next_question()) {
    if (deadline.expired()) return false;
    const bool is_forced = question->alternatives.size() == 1;
    if (is_forced && !(parts_.score_forced_choice && decision.alternatives.empty())) {
      if (agenda.answer({{question->alternatives.front()}})) decision.alternatives.clear();
      continue;
    }
    Ranking ranking =
        rank_alternatives(system_, agenda.state(), *question, *parts_.stage, parts_.sampling, pool_,
                          agenda.is_last_question() ? deadline : deadline.portion(kQuestionShare));
    decision.work += ranking.work;
    if (ranking.alternatives.empty()) return false;
    if (ranking.cut_short) decision.status = SolverStatus::kDeadline;
    std::vector<ScoredAlternative> translated = ranking.alternatives;
    for (ScoredAlternative& scored : translated) scored.order = agenda.translate(scored.order);
    if (agenda.answer(ranking.alternatives)) {
      decision.alternatives = std::move(translated);
      decision.scenarios = ranking.scenarios;
    }
  }
  return true;
}

}  // namespace sortie
