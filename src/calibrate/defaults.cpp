#include "calibrate/defaults.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace sortie::calibrate {

// Where the log gives only the whole time on task, the usual durations are stretched to fill it.
JobEstimate with_usual_values(const JobEstimate& job) {
  constexpr double kLeastStretch = 0.2;
  double stretch = 1;
  if (job.time_on_task) {
    const Seconds usual =
        kUsualScene.mean_remaining() + kUsualHandover.mean_remaining() * kUsualTransportShare;
    stretch = std::max(kLeastStretch,
                       (*job.time_on_task - kUsualDriveToHospital * kUsualTransportShare) / usual);
  }
  const auto stretched = [&](const ServiceTime& time) {
    return ServiceTime{time.fixed * stretch, time.exp_mean * stretch};
  };
  return {.scene = job.scene.value_or(stretched(kUsualScene)),
          .handover = job.handover.value_or(stretched(kUsualHandover)),
          .transport_share = job.transport_share.value_or(kUsualTransportShare)};
}

void note_usual_values(const JobEstimate& job, std::vector<std::string>& assumptions) {
  const JobEstimate filled = with_usual_values(job);
  std::vector<std::string> parts;
  if (!job.scene) {
    parts.push_back(fmt::format("{:.0f} min on scene", filled.scene->mean_remaining() / kMinute));
  }
  if (!job.handover) {
    parts.push_back(
        fmt::format("{:.0f} min at hospital", filled.handover->mean_remaining() / kMinute));
  }
  if (!job.transport_share) {
    parts.push_back(fmt::format("{:.0f}% of calls transported", 100 * kUsualTransportShare));
  }
  if (parts.empty()) return;
  assumptions.push_back(
      job.time_on_task
          ? fmt::format("With no hospital times in the log, {:.0f}% of calls are transported, and "
                        "the time from scene to clear is split between scene, drive and hospital.",
                        100 * kUsualTransportShare)
          : fmt::format("For want of status times in the log: {}.", fmt::join(parts, ", ")));
}

}  // namespace sortie::calibrate
