#include "calibrate/plans/unit_groups.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace sortie::calibrate {
namespace {

// A bit for each of the types that do not transport.
using TypeSet = std::uint32_t;
// For each call type, how many calls got each set.
using SetCounts = IndexedVector<CallTypeIndex, std::map<TypeSet, double>>;

SetCounts count_sets(const CallLog& log, const IndexedVector<LoggedUnitTypeIndex, TypeSet>& bits) {
  SetCounts counts(log.types.size());
  for (const ObservedCall& call : log.calls) {
    TypeSet sent = 0;
    for (const SentUnit& unit : log.units.of(call)) sent |= bits[unit.type];
    ++counts[call.type][sent];
  }
  return counts;
}

bool stands_in_for(TypeSet type, TypeSet group, const SetCounts& counts) {
  constexpr double kFewestExpected = 3;
  constexpr double kLeastShareOfGroup = 0.02;
  double met = 0;
  double expected = 0;
  double type_calls = 0;
  double group_calls = 0;
  for (const auto& sets : counts) {
    double calls = 0;
    double with_type = 0;
    double with_group = 0;
    for (const auto& [sent, count] : sets) {
      calls += count;
      if ((sent & type) != 0) with_type += count;
      if ((sent & group) != 0) with_group += count;
      if ((sent & type) != 0 && (sent & group) != 0) met += count;
    }
    if (calls > 0) expected += with_type * with_group / calls;
    type_calls += with_type;
    group_calls += with_group;
  }
  return expected >= kFewestExpected && 2 * met < expected &&
         type_calls >= kLeastShareOfGroup * group_calls;
}

// Those that the user calls first responders come first, and chiefs last. Otherwise the commonest
// come first.
std::vector<LoggedUnitTypeIndex> ranked_types(const CallLog& log, const UnitRoles& roles,
                                              const RoleOptions& options) {
  std::multimap<std::tuple<bool, bool, std::size_t>, LoggedUnitTypeIndex, std::greater<>> by_rank;
  for (const LoggedUnitTypeIndex type : roles.by_type.indices()) {
    const std::size_t sent = roles.by_type[type].sent;
    if (sent == 0) continue;
    const std::string& name = log.units.types[type];
    const bool is_chief = !roles.by_type[type].transports && is_named_for_command(name);
    by_rank.emplace(std::tuple(options.names_first_responder(name), !is_chief, sent), type);
  }
  std::vector<LoggedUnitTypeIndex> types;
  types.reserve(by_rank.size());
  for (const auto& [rank, type] : by_rank) types.push_back(type);
  return types;
}

std::optional<UnitGroupIndex> busiest_helpers(const CallLog& log, const UnitRoles& roles,
                                              const UnitGroups& groups) {
  std::optional<UnitGroupIndex> busiest;
  std::size_t most = 0;
  for (const UnitGroupIndex group : groups.members.indices()) {
    const std::vector<LoggedUnitTypeIndex>& members = groups.members[group];
    if (group == kAmbulances || is_named_for_command(log.units.types[members.front()])) continue;
    std::size_t sent = 0;
    for (const LoggedUnitTypeIndex type : members) sent += roles.by_type[type].sent;
    if (sent > most) busiest = group;
    most = std::max(most, sent);
  }
  return busiest;
}

}  // namespace

UnitGroups group_unit_types(const CallLog& log, const UnitRoles& roles,
                            const RoleOptions& options) {
  UnitGroups groups;
  groups.members.resize(1);
  groups.of_type.resize(roles.by_type.size());
  const auto join = [&](LoggedUnitTypeIndex type, UnitGroupIndex group) {
    groups.members[group].push_back(type);
    groups.of_type[type] = group;
  };
  std::vector<LoggedUnitTypeIndex> others;
  IndexedVector<LoggedUnitTypeIndex, TypeSet> bits(roles.by_type.size());
  for (const LoggedUnitTypeIndex type : ranked_types(log, roles, options)) {
    if (roles.by_type[type].transports) {
      join(type, kAmbulances);
    } else if (others.size() < UnitGroups::kMostOtherTypes) {
      bits[type] = TypeSet{1} << others.size();
      others.push_back(type);
    }
  }
  const auto is_named = [&](LoggedUnitTypeIndex type) {
    return options.names_first_responder(log.units.types[type]);
  };
  if (!others.empty() && is_named(others.front())) groups.first_responders = UnitGroupIndex(1);
  const SetCounts counts = count_sets(log, bits);
  IndexedVector<UnitGroupIndex, TypeSet> sets(1);
  for (const LoggedUnitTypeIndex type : others) {
    const auto belongs_in = [&](UnitGroupIndex group) {
      return group == groups.first_responders ? is_named(type)
                                              : stands_in_for(bits[type], sets[group], counts);
    };
    UnitGroupIndex group(1);
    while (group.value() < sets.size() && !belongs_in(group)) ++group;
    if (group.value() == sets.size()) {
      sets.add(0);
      groups.members.add({});
    }
    sets[group] |= bits[type];
    join(type, group);
  }
  if (!groups.first_responders) groups.first_responders = busiest_helpers(log, roles, groups);
  return groups;
}

}  // namespace sortie::calibrate
