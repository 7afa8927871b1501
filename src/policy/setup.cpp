#include "policy/setup.hpp"

#include "policy/factory.hpp"
#include "solve/arc/stage.hpp"
#include "solve/itinerary/stage.hpp"
#include "solve/rollout/rollout.hpp"
#include "solve/stage/horizon.hpp"
#include "solve/stage/recall_stage.hpp"

namespace sortie {
namespace {

constexpr std::size_t kPaperScenarios = 15;
constexpr std::size_t kMostAdaptiveScenarios = 2048;
constexpr Seconds kSteadySpan{600};
constexpr Seconds kPaperHorizon{7200};
constexpr Seconds kPaperStep{1800};

Seconds typical_job(const System& system) { return std::max(mean_job_time(system), kMinute); }

SecondStage make_plain_stage(const System& system, const PolicyOptions& options) {
  const std::string name = policy_name(options);
  if (name == "itinerary")
    return make_itinerary_stage(system, {.integer = options.integer,
                                         .limit_hindsight = !options.paper_preset,
                                         .guards = guards_for(system, options)});
  if (name == "arc") return make_arc_stage(system, options.step.value_or(kPaperStep));
  if (name.starts_with(kRolloutPrefix)) {
    return make_rollout_stage(system, name.substr(kRolloutPrefix.size()), options.rules,
                              guards_for(system, options));
  }
  return nullptr;
}

}  // namespace

SecondStage make_second_stage(const System& system, const PolicyOptions& options) {
  SecondStage stage = make_plain_stage(system, options);
  return stage && system.diversion ? with_recalls(system, std::move(stage)) : stage;
}

std::optional<CoverModel> make_cover_model(const System& system, const PolicyOptions& options,
                                           const Sampling& sampling) {
  if (policy_name(options) != "itinerary" || options.paper_preset) return std::nullopt;
  // In a large system the job time is dear to compute.
  return CoverModel(system, sampling.job_time ? *sampling.job_time : typical_job(system),
                    options.demand_scale);
}

Sampling choose_sampling(const System& system, const PolicyOptions& options) {
  Sampling sampling{
      .scenarios = kPaperScenarios,
      .horizon = kPaperHorizon,
      .seed = options.seed,
      .exhaustive = options.exhaustive,
      .demand_scale = options.demand_scale,
      .needs_per_call = system.needs_per_call(),
      .has_slow_solves = options.integer,
      .by_district = !options.exhaustive && !policy_name(options).starts_with(kRolloutPrefix)};
  if (!options.paper_preset) {
    sampling.scenarios = kMostAdaptiveScenarios;
    sampling.stratified = true;
    sampling.key_span = kSteadySpan;
    sampling.adaptive = !options.scenarios;
    if (!options.horizon) sampling.job_time = typical_job(system);
  }
  sampling.scenarios = options.scenarios.value_or(sampling.scenarios);
  sampling.horizon = options.horizon.value_or(sampling.horizon);
  return sampling;
}

}  // namespace sortie
