#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "study/results.hpp"
#include "study/statistics.hpp"

namespace sortie {

// Means are means of run means, over the runs that had such calls. Quantiles pool all the calls.
struct CallSummary {
  std::size_t calls = 0;
  Estimate prt;
  Estimate response;
  Estimate late_share;
  Estimate mismatch_share;
  double median = kNoFigure;
  double ninetieth = kNoFigure;
  double longest = kNoFigure;
  Histogram responses;
};

// One figure of a policy against the reference, on the replications that both have run.
struct Contrast {
  Estimate difference;  // The policy's less the reference's.
  Estimate ratio;

  // The paper's SDIFF: by how many standard errors the reference is worse.
  [[nodiscard]] double sdiff() const {
    return difference.standard_error > 0 ? -difference.value / difference.standard_error
                                         : kNoFigure;
  }
};

struct Contrasts {
  std::size_t pairs = 0;
  Contrast prt;
  Contrast response;
  Contrast late_share;
};

// One policy at one fleet size.
struct PolicySummary {
  PolicyIndex policy;
  std::size_t runs = 0;
  CallSummary all;
  IndexedVector<CallTypeIndex, CallSummary> by_type;
  std::size_t unserved = 0;
  Estimate utilisation;
  std::size_t decisions = 0;
  std::size_t cut_short = 0;
  Histogram latencies;
  std::optional<Contrasts> against_reference;  // None for the reference itself.
};

struct FleetComparison {
  std::size_t fleet = 0;
  std::vector<PolicySummary> policies;  // Those with a finished run.
};

struct Comparison {
  std::string system_name;
  Setting setting;
  IndexedVector<CallTypeIndex, std::string> call_types;
  IndexedVector<PolicyIndex, std::string> policies;
  PolicyIndex reference;
  std::vector<FleetComparison> fleets;  // Smallest first.
  std::vector<std::string> warnings;
};

// The policy with that label, or without one `closest`, or failing that the first. Throws
// InputError for a label that is not there.
PolicyIndex find_reference(const IndexedVector<PolicyIndex, std::string>& policies,
                           const std::optional<std::string>& label);

Comparison compare(const StudyResults& results, PolicyIndex reference);

}  // namespace sortie
