#include "render/check_plans.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "text/text.hpp"

namespace sortie::render {
namespace {

std::vector<std::string> need_ids(const System& system, std::span<const CallTypeIndex> needs) {
  std::vector<std::string> ids;
  for (const CallTypeIndex need : needs) ids.push_back(system.call_types[need].id);
  return ids;
}

// Gives each need of a plan its own unit of the fleet, by augmenting paths.
class PlanFilling {
 public:
  PlanFilling(const System& system, const CallType& plan) : system_(system), needs_(plan.needs) {}

  // Needs that together have one unit too few that may serve them. Empty if all can be filled.
  std::vector<CallTypeIndex> shortfall() {
    for (std::size_t need = 0; need < needs_.size(); ++need) {
      tried_.clear();
      if (fill(need)) continue;
      std::vector<CallTypeIndex> rivals{needs_[need]};
      for (const std::size_t unit : tried_) rivals.push_back(needs_[need_of_unit_.at(unit)]);
      system_.sort_needs(rivals);
      return rivals;
    }
    return {};
  }

 private:
  bool fill(std::size_t need) {
    for (std::size_t unit = 0; unit < system_.fleet.size(); ++unit) {
      if (!system_.call_types[needs_[need]].is_served_by(system_.fleet[unit].type)) continue;
      if (!tried_.insert(unit).second) continue;
      if (need_of_unit_.contains(unit) && !fill(need_of_unit_.at(unit))) continue;
      need_of_unit_[unit] = need;
      return true;
    }
    return false;
  }

  const System& system_;
  const std::vector<CallTypeIndex>& needs_;
  std::map<std::size_t, std::size_t> need_of_unit_;
  std::set<std::size_t> tried_;
};

// Empty if the fleet can fill the plan.
std::string plan_fault(const System& system, const CallType& plan) {
  const std::vector<CallTypeIndex> needs = PlanFilling(system, plan).shortfall();
  if (needs.empty()) return "";
  const std::string ids = printable(fmt::format("{}", fmt::join(need_ids(system, needs), " + ")));
  if (needs.size() == 1) {
    return fmt::format(
        "No unit of the fleet may serve {}, which a call of type {} needs. Add one, or add a type "
        "of unit to that need's \"mismatch_s\"",
        ids, printable(plan.id));
  }
  return fmt::format(
      "A call of type {} needs {} units for {}, but only {} of the fleet may serve those. Add a "
      "unit, or shorten the plan",
      printable(plan.id), needs.size(), ids, needs.size() - 1);
}

}  // namespace

void add_plans_json(const System& system, Json& summary) {
  if (system.diversion)
    summary.add("diversion", Json::object({{"min_gain_s", system.diversion->min_gain.value()}}));
  if (!system.has_response_plans()) return;
  Json& plans = summary.add("plans", Json::array());
  for (const CallType& type : system.call_types) {
    if (type.needs.empty()) continue;
    plans.push(
        Json::object({{"type", type.id}, {"needs", Json::array(need_ids(system, type.needs))}}));
  }
}

std::string plans_text(const System& system) {
  std::string text;
  if (system.diversion) {
    text += fmt::format("        Units may be diverted, and swapped for a gain of {:g} s\n",
                        system.diversion->min_gain.value());
  }
  for (const CallType& type : system.call_types) {
    if (type.needs.empty()) continue;
    text += printable(fmt::format("        A call of type {} needs {}", type.id,
                                  fmt::join(need_ids(system, type.needs), " + ")));
    text += '\n';
  }
  return text;
}

void doubt_plans(const System& system, Findings& findings) {
  if (system.fleet.empty()) return;
  for (const CallTypeIndex type : system.call_types.indices()) {
    if (const std::string fault = plan_fault(system, system.call_types[type]); !fault.empty())
      findings.warnings.emplace_back(fault, fmt::format("call_types[{}].needs", type.value()));
  }
}

}  // namespace sortie::render
