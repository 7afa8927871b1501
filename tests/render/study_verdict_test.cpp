#include "render/study_verdict.hpp"

#include <gtest/gtest.h>

namespace sortie::render {
namespace {

// Four runs of each policy, each with one call of the only type.
class Verdicts : public testing::Test {
 protected:
  void add_policy(const std::string& label, double response, double late_share = 0) {
    const PolicyIndex policy = results_.policies.add(label);
    for (std::size_t replication = 1; replication <= 4; ++replication) {
      const double time = response * (0.975 + 0.01 * static_cast<double>(replication));
      CallFigures calls{1, time, time, late_share, 0, time, {}};
      calls.responses.add(time);
      results_.runs.push_back({.key = {policy, 5, replication}, .all = calls, .by_type = {calls}});
    }
  }
  Verdict verdict(const std::optional<std::string>& reference = {}) {
    pool_urgent_calls(results_);
    const Comparison comparison = compare(results_, reference);
    return verdict_on(comparison, comparison.fleets.at(0));
  }

  StudyResults results_{.call_types = {"A"}, .is_urgent = {true}};
};

TEST_F(Verdicts, LeadWithSortieAgainstPracticeUnlessAReferenceIsNamed) {
  add_policy("closest", 600);
  add_policy("default", 400);
  add_policy("practice", 430);
  EXPECT_EQ(
      verdict().headline,
      "With 5 units, Sortie reaches urgent calls 30 s sooner than usual practice on average.");
  EXPECT_EQ(verdict("closest").headline,
            "With 5 units, Sortie reaches urgent calls 3.3 min sooner than closest on average.");
}

TEST_F(Verdicts, SayWhenSortieIsWorseAndWhoIsBest) {
  add_policy("matching", 300);
  add_policy("default", 460);
  add_policy("practice", 400);
  EXPECT_EQ(verdict().headline,
            "With 5 units, Sortie reaches urgent calls 60 s later than usual practice on average.");
  EXPECT_TRUE(verdict().paragraphs.at(1).text.ends_with("that of matching: 25% lower."));
}

TEST_F(Verdicts, DoNotLetAMeanHideLateCalls) {
  add_policy("default", 300, 0.5);
  add_policy("practice", 400, 0.25);
  EXPECT_TRUE(verdict().headline.ends_with("on average, but more of them are late."));
}

TEST_F(Verdicts, DoNotLetSpeedHideUnsuitableUnits) {
  add_policy("closest", 300);
  for (RunResult& run : results_.runs) run.by_type.front().mismatch_share = 1;
  add_policy("practice", 400);
  EXPECT_TRUE(verdict().headline.ends_with("but more of them get a less suitable unit."));
}

TEST_F(Verdicts, GoByTheScoreWithoutUrgentCalls) {
  results_.is_urgent = {false};
  add_policy("default", 500);
  add_policy("practice", 400);
  EXPECT_EQ(verdict().headline, "With 5 units, Sortie scores 25% worse than usual practice.");
}

}  // namespace
}  // namespace sortie::render
