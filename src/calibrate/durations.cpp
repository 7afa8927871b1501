#include "calibrate/durations.hpp"

#include "calibrate/moments.hpp"

namespace sortie::calibrate {
namespace {

struct JobMoments {
  Moments scene;
  Moments handover;
  Moments transported;

  void add(const ObservedJob& job) {
    if (job.scene_s > 0) scene.add(job.scene_s);
    if (job.handover_s > 0) handover.add(job.handover_s);
    if (job.outcome == ObservedJob::Outcome::kUnknown) return;
    transported.add(job.outcome == ObservedJob::Outcome::kTransported ? 1 : 0);
  }
};

JobEstimate estimate_type(const JobMoments& own, const JobMoments& all) {
  const auto enough = [&](Moments JobMoments::*part) -> const Moments* {
    if ((own.*part).is_enough()) return &(own.*part);
    return (all.*part).is_enough() ? &(all.*part) : nullptr;
  };
  JobEstimate estimate;
  const Moments* scene = enough(&JobMoments::scene);
  if (all.transported.sum == 0) {
    if (scene != nullptr) estimate.time_on_task = Seconds(scene->mean());
    return estimate;
  }
  if (scene != nullptr) estimate.scene = scene->service_time();
  if (const Moments* seen = enough(&JobMoments::handover)) estimate.handover = seen->service_time();
  if (const Moments* seen = enough(&JobMoments::transported)) {
    estimate.transport_share = seen->mean();
  }
  return estimate;
}

}  // namespace

IndexedVector<CallTypeIndex, JobEstimate> estimate_jobs(
    std::span<const ObservedCall> calls, std::size_t types,
    const IndexedVector<CallTypeIndex, CallTypeIndex>& carriers) {
  JobMoments all;
  IndexedVector<CallTypeIndex, JobMoments> by_type(types);
  for (const ObservedCall& call : calls) {
    all.add(call.job);
    by_type[call.type].add(call.job);
    if (!carriers.empty() && carriers[call.type] != call.type)
      by_type[carriers[call.type]].add(call.job);
  }
  IndexedVector<CallTypeIndex, JobEstimate> estimates;
  for (const JobMoments& own : by_type) estimates.add(estimate_type(own, all));
  return estimates;
}

}  // namespace sortie::calibrate
