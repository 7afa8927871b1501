#include "calibrate/durations.hpp"

namespace sortie::calibrate {
namespace {

struct JobMoments {
  DurationSample scene;
  DurationSample handover;
  Moments transported;

  void add(const ObservedJob& job) {
    if (job.scene_s > 0) scene.add(job.scene_s);
    if (job.handover_s > 0) handover.add(job.handover_s);
    if (job.outcome == ObservedJob::Outcome::kUnknown) return;
    transported.add(job.outcome == ObservedJob::Outcome::kTransported ? 1 : 0);
  }
};

JobEstimate estimate_type(const JobMoments& own, const JobMoments& all) {
  const DurationSample& scene = own.scene.is_enough() ? own.scene : all.scene;
  const DurationSample& handover = own.handover.is_enough() ? own.handover : all.handover;
  const Moments& transported = own.transported.is_enough() ? own.transported : all.transported;
  JobEstimate estimate{.scenes = own.scene, .handovers = own.handover};
  if (all.transported.sum == 0) {
    if (scene.is_enough()) estimate.time_on_task = Seconds(scene.mean());
    return estimate;
  }
  if (scene.is_enough()) estimate.scene = scene.service_time();
  if (handover.is_enough()) estimate.handover = handover.service_time();
  if (transported.is_enough()) estimate.transport_share = transported.mean();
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
