#pragma once

#include <array>

#include "render/calibration_report.hpp"

namespace sortie::render {

// Whether a calibrated system responds as its log does, and what to change if not.
struct CalibrationVerdict {
  enum class Level : std::uint8_t { kClose, kRough, kFar, kUnchecked };
  static constexpr std::array<std::string_view, 4> kLevelNames{"close", "rough", "far",
                                                               "unchecked"};

  struct Advice {
    std::string_view cause;  // A keyword.
    std::string text;
  };

  Level level = Level::kUnchecked;
  std::string headline;
  std::string evidence;
  std::vector<Advice> advice;  // The weightiest first.
};

CalibrationVerdict verdict_on(const Calibrated& calibrated);

}  // namespace sortie::render
