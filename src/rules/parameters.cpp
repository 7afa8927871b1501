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
  if (!options.urgent_weight) return system.urgent_types();
  IndexedVector<CallTypeIndex, bool> urgent;
  for (const CallType& type : system.call_types)
    urgent.add(type.weight() >= *options.urgent_weight);
  return urgent;
}

}  // namespace sortie
