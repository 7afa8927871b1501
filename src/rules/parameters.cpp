#include "rules/parameters.hpp"

#include <algorithm>
#include <limits>

namespace sortie {

Seconds coverage_threshold(const System& system, const RuleOptions& options, Seconds published) {
  Seconds smallest = Seconds::infinite();
  for (const CallType& type : system.call_types) smallest = std::min(smallest, type.target);
  return options.threshold.value_or(smallest < Seconds::infinite() ? smallest : published);
}

IndexedVector<CallTypeIndex, bool> urgent_types(const System& system, const RuleOptions& options) {
  double lightest = std::numeric_limits<double>::infinity();
  double heaviest = 0;
  for (const CallType& type : system.call_types) {
    lightest = std::min(lightest, type.weight());
    heaviest = std::max(heaviest, type.weight());
  }
  IndexedVector<CallTypeIndex, bool> urgent;
  for (const CallType& type : system.call_types) {
    urgent.add(options.urgent_weight ? type.weight() >= *options.urgent_weight
                                     : type.weight() > lightest || lightest == heaviest);
  }
  return urgent;
}

}  // namespace sortie
