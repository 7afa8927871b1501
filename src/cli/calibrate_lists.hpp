#pragma once

#include "cli/calibrate_inputs.hpp"
#include "render/calibration_report.hpp"

// How `calibrate` makes a new system of an agency's lists and its log.
namespace sortie::cli {

// Whether the units on duty are inferred from the log.
enum class Inference : std::uint8_t { kIfPossible, kRequired, kNone };

Inference read_inference(const Arguments& arguments);

// A system file that can be simulated, though a list is missing.
struct StandIn {
  Json system;
  calibrate::ResponsePlans plans;
};

struct ListedSystem {
  const ListedInputs& inputs;  // Its log is now the result's.
  const calibrate::TripRoles& trip_roles;
  const calibrate::Runs& runs;
  calibrate::RoleOptions roles;
  Inference inference = Inference::kIfPossible;
  bool has_unit_list = false;

  // The system file, with the usual travel. The result gets its plans, its units on duty and what
  // was assumed.
  [[nodiscard]] Json draft(render::Calibrated& result) const;

  // The same with guessed stations or hospitals in place of those that are missing, if the log
  // allows a guess. The result gets only their numbers.
  [[nodiscard]] std::optional<StandIn> draft_with_guesses(render::Calibrated& result) const;
};

}  // namespace sortie::cli
