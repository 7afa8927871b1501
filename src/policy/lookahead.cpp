#include "policy/lookahead.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "lp/status.hpp"
#include "model/waiting.hpp"
#include "policy/break_choices.hpp"
#include "rules/crew_care.hpp"

namespace sortie {
namespace {

// The rest of the time is for freeing the scenarios and for the fallback.
constexpr double kSolverShare = 0.95;
// What a question may use of the time left, if another may follow.
constexpr double kQuestionShare = 0.7;

constexpr const char* kOutOfTime = "Time ran out";

// Says how much of a decision, whose orders are final, was left to the fallback.
void report_trouble(Decision& decision, const std::string& trouble, bool only_move_up_lost) {
  decision.status = SolverStatus::kDeadline;
  if (only_move_up_lost) {
    decision.warnings.push_back(trouble + ", so no move-up was considered.");
  } else if (!decision.alternatives.empty() &&
             std::ranges::count(decision.orders, decision.alternatives.front().order) > 0) {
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
  return decide_within(state, {.deadline = deadline.portion(kSolverShare)});
}

Decision LookaheadPolicy::repeat(const State& state, const Progress& progress) {
  return decide_within(state, {.earlier = &progress});
}

Decision LookaheadPolicy::decide_within(const State& state, const Limit& limit) {
  Decision decision;
  useful_work_ = {};
  lessons_.clear();
  std::optional<MoveUpTerms> move_ups;
  if (parts_.move_up_cost) move_ups = {*parts_.move_up_cost, parts_.cover.has_value()};
  Agenda agenda(system_, parts_.guards, state, move_ups);
  const std::optional<Progress::Interruption> interruption = work_through(agenda, decision, limit);
  if (interruption && !agenda.is_moving_up()) {
    agenda.finish_with(parts_.fallback->decide(agenda.state(), {}).orders);
  }
  decision.orders = agenda.orders();
  if (interruption) report_trouble(decision, interruption->cause, agenda.is_moving_up());
  decision.progress.interruption = interruption;
  decision.review_in =
      review_delay(parts_.guards, Plan(system_, state, decision.orders), has_crew_hours(state));
  return decision;
}

std::optional<Progress::Interruption> LookaheadPolicy::work_through(Agenda& agenda,
                                                                    Decision& decision,
                                                                    const Limit& limit) {
  const std::optional<Progress::Interruption> earlier =
      limit.earlier != nullptr ? limit.earlier->interruption : std::nullopt;
  std::size_t answered = 0;
  try {
    for (;; ++answered) {
      const std::optional<Question> question = agenda.next_question();
      if (!question && !agenda.awaits_breaks()) break;
      if (earlier && earlier->questions == answered) return *earlier;
      if (!question) {
        agenda.begin_breaks(parts_.cover ? choose_breaks(*parts_.cover, agenda.plan(),
                                                         agenda.state(), limit.deadline)
                                         : usual_breaks(agenda.plan()));
      } else if (!settle(*question, agenda, decision, limit)) {
        return {{answered, kOutOfTime}};
      }
    }
  } catch (const DeadlineExpired&) {
    return {{answered, kOutOfTime}};
  } catch (const TooLarge&) {
    if (!limit.deadline.is_set()) throw;
    return {{answered, "The state is too large to look ahead from"}};
  } catch (const lp::NumericalError& error) {
    return {{answered, std::string("The solver failed (") + error.what() + ")"}};
  } catch (const std::bad_alloc&) {
    return {{answered, "Memory ran out"}};
  }
  return std::nullopt;
}

Ranking LookaheadPolicy::rank(const Question& question, const Agenda& agenda, std::size_t number,
                              const Limit& limit) {
  const State& state = agenda.state();
  const Sampling sampling = with_set_horizon(system_, state, parts_.sampling);
  const std::optional<District> district =
      sampling.by_district
          ? District::around(system_, state, question, state.now + sampling.horizon)
          : std::nullopt;
  Inquiry inquiry{system_,
                  district ? district->state() : state,
                  district ? district->question() : question,
                  parts_.stage,
                  sampling,
                  {},
                  district ? &*district : nullptr,
                  useful_work_};
  // Each district has units and calls of its own.
  if (!district) {
    inquiry.lessons = lessons_;
    inquiry.is_followed = !agenda.is_last_question();
  }
  if (parts_.cover) {
    inquiry.opinion = ask_cover_model(*parts_.cover, system_, state,
                                      district ? district->nearby() : question, limit.deadline);
  }

  const Deadline own_deadline =
      agenda.is_last_question() ? limit.deadline : limit.deadline.portion(kQuestionShare);
  Ranking ranking = limit.earlier != nullptr && number < limit.earlier->samples.size()
                        ? repeat_ranking(inquiry, pool_, limit.earlier->samples[number])
                        : rank_alternatives(inquiry, pool_, own_deadline);
  lessons_ = std::move(ranking.lessons);
  if (district) {
    for (ScoredAlternative& scored : ranking.alternatives)
      scored.order = district->outward(scored.order);
  }
  return ranking;
}

bool LookaheadPolicy::settle(const Question& question, Agenda& agenda, Decision& decision,
                             const Limit& limit) {
  if (limit.deadline.expired()) return false;
  // What a move-up gains is small beside the noise of any sample that there is time for.
  if (agenda.is_moving_up() && parts_.cover) {
    agenda.answer(rank_by_cover(*parts_.cover, agenda.state(), question, limit.deadline));
    return true;
  }
  const bool is_forced = question.alternatives.size() == 1;
  if (is_forced && !(parts_.score_forced_choice && decision.alternatives.empty())) {
    if (agenda.answer({{question.alternatives.front()}})) decision.alternatives.clear();
    return true;
  }
  const Ranking ranking = rank(question, agenda, decision.progress.samples.size(), limit);
  useful_work_ += ranking.useful;
  decision.work += ranking.work;
  if (ranking.alternatives.empty()) return false;
  decision.progress.samples.push_back({ranking.scenarios, ranking.cut_short});
  if (ranking.cut_short) decision.status = SolverStatus::kDeadline;
  std::vector<ScoredAlternative> translated = ranking.alternatives;
  for (ScoredAlternative& scored : translated) scored.order = agenda.translate(scored.order);
  if (agenda.answer(ranking.alternatives)) {
    decision.alternatives = std::move(translated);
    decision.scenarios = ranking.scenarios;
  }
  return true;
}

}  // namespace sortie
