#pragma once

#include <string>
#include <vector>

#include "study/comparison.hpp"

namespace sortie::render {

// What a comparison shows at one fleet size, for a reader who will look no further.
struct Verdict {
  struct Paragraph {
    std::string topic;
    std::string text;
  };

  // The policy that is set against the baseline: Sortie however it does, or else the best other.
  PolicyIndex challenger;
  std::string headline;
  std::vector<Paragraph> paragraphs;
};

Verdict verdict_on(const Comparison& comparison, const FleetComparison& fleet);

}  // namespace sortie::render
