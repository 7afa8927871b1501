#include "solve/rollout/rollout.hpp"

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "solve/rollout/player.hpp"

namespace sortie {
namespace {

// Lends each thread a player. They are kept because a rule's caches take time to fill.
class PlayerPool {
 public:
  PlayerPool(const System& system, std::string_view rule_name, const RuleOptions& options,
             Guards guards)
      : system_(system), rule_name_(rule_name), options_(options), guards_(std::move(guards)) {
    give_back(borrow());  // An unknown name fails here, not in the middle of a decision.
  }

  std::unique_ptr<Player> borrow() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) {
      return std::make_unique<Player>(system_, make_rule(system_, rule_name_, options_, guards_),
                                      guards_);
    }
    std::unique_ptr<Player> player = std::move(idle_.back());
    idle_.pop_back();
    return player;
  }

  void give_back(std::unique_ptr<Player> player) {
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(player));
  }

 private:
  const System& system_;
  std::string rule_name_;
  RuleOptions options_;
  Guards guards_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Player>> idle_;
};

class RolloutProblem final : public ScenarioProblem {
 public:
  RolloutProblem(std::shared_ptr<PlayerPool> players, const State& state, const Question& question,
                 Scenario scenario)
      : players_(std::move(players)),
        state_(state),
        question_(question),
        scenario_(std::move(scenario)) {}

  std::vector<Score> bound(const Deadline& deadline) override {
    std::vector<Score> scores;
    scores.reserve(question_.alternatives.size());
    for (std::size_t i = 0; i < question_.alternatives.size(); ++i) {
      scores.push_back({solve(i, deadline), true});
    }
    return scores;
  }

  Cost solve(std::size_t alternative, const Deadline& deadline) override {
    std::unique_ptr<Player> player = players_->borrow();
    const Cost cost = player->play(state_, question_.alternatives[alternative],
                                   question_.open_calls, scenario_, deadline);
    players_->give_back(std::move(player));
    ++work_.programs;
    return cost;
  }

  std::optional<lp::Problem> full_program(std::size_t /*alternative*/,
                                          std::size_t /*max_columns*/) override {
    return {};
  }

  [[nodiscard]] Work work() const override { return work_; }

 private:
  std::shared_ptr<PlayerPool> players_;
  const State& state_;
  const Question& question_;
  Scenario scenario_;
  Work work_;
};

}  // namespace

SecondStage make_rollout_stage(const System& system, std::string_view rule_name,
                               const RuleOptions& options, const Guards& guards) {
  return [players = std::make_shared<PlayerPool>(system, rule_name, options, guards)](
             const State& state, const Question& question, Scenario scenario, const Deadline&) {
    return std::make_unique<RolloutProblem>(players, state, question, std::move(scenario));
  };
}

}  // namespace sortie
