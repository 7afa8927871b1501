#include "formats/call_needs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/lenient.hpp"
#include "formats/limits.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

// A list, or one text with marks between the entries, as a table's cell has it.
std::vector<std::string> entries_of(const Field& field, std::size_t limit) {
  std::vector<std::string> entries;
  if (field.is_list()) {
    for (const Field& item : field.items(limit)) entries.push_back(item.id());
    return entries;
  }
  const std::string text = field.text();
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t mark = std::min(rest.find_first_of(";,|+\n"), rest.size());
    if (const std::string_view entry = trim(rest.substr(0, mark)); !entry.empty())
      entries.emplace_back(entry);
    if (entries.size() > limit)
      field.fail(fmt::format("more than the limit of {} entries. List fewer", limit));
    rest.remove_prefix(std::min(mark + 1, rest.size()));
  }
  return entries;
}

void read_history(const System& system, const Field& record, Call& call, Findings& findings) {
  if (system.diversion) {
    read_or_warn(record, "reassigned", "It is taken to be true", findings, [&](const Field& field) {
      const bool kept = std::exchange(call.keeps_unit, true);
      call.keeps_unit = field.flag() || kept;
    });
  }
  read_or_warn(record, "attended_by", "It is ignored", findings, [&](const Field& field) {
    call.attended_by = entries_of(field, 2 * limits::kNeeds);
  });
}

// What all the records of one call say together.
struct History {
  std::vector<Call*> needs;
  std::set<std::string> attended_by;
  bool keeps_unit = false;
  const Call* waiting = nullptr;
};

}  // namespace

NeedsReader::NeedsReader(const System& system, const SiteCodes& codes, const IdTable& call_types)
    : system_(system),
      codes_(codes),
      call_types_(call_types),
      has_plans_(system.has_response_plans()),
      comes_alone_(system.call_types.size()) {}

std::vector<CallTypeIndex> NeedsReader::listed_needs(const Field& field) const {
  std::vector<CallTypeIndex> needs;
  const auto type_of = [&](const std::string& entry) {
    const std::optional<std::size_t> coded = codes_.call_type.find(entry);
    return coded ? coded : call_types_.match(entry);
  };
  // A type's own name may have one of the marks, as "Fall, minor" has.
  const bool is_one = !field.is_list() && type_of(field.text());
  for (const std::string& entry :
       is_one ? std::vector{field.text()} : entries_of(field, limits::kNeeds)) {
    const std::optional<std::size_t> type = type_of(entry);
    if (!type) field.fail(call_types_.unknown(entry));
    if (system_.is_only_a_plan(needs.emplace_back(*type)))
      field.fail(fmt::format("{} is a whole plan. List its needs", in_quotes(entry)));
  }
  // Here the field may be one of the site's own, which must not make a call vanish.
  if (needs.empty() && !has_plans_)
    field.fail("it is empty, though the system has no response plan");
  system_.sort_needs(needs);
  return needs;
}

std::vector<Call> NeedsReader::waiting_needs(const Field& record, Call call,
                                             Findings& findings) const {
  read_history(system_, record, call, findings);
  std::optional<std::vector<CallTypeIndex>> types;
  if (const auto& plan = system_.call_types[call.type].needs; !plan.empty()) types = plan;
  read_or_warn(record, "needs", "All the call's usual needs are taken to wait", findings,
               [&](const Field& field) { types = listed_needs(field); });
  if (!types) return {std::move(call)};
  call.plan = call.type;
  std::vector<Call> needs(types->size(), call);
  for (std::size_t i = 0; i < needs.size(); ++i) needs[i].type = (*types)[i];
  return needs;
}

void NeedsReader::read_job_call(const Field& job, std::optional<Seconds> received, Unit& unit,
                                Findings& findings) const {
  std::optional<CallTypeIndex> plan;
  if (has_plans_ && system_.is_only_a_plan(unit.job.type)) {
    plan = unit.job.type;
    const std::vector<CallTypeIndex>& needs = system_.call_types[*plan].needs;
    const auto mismatch = [&](CallTypeIndex need) {
      return system_.call_types[need].cost.mismatch(unit.type);
    };
    unit.job.type = least_by(needs, mismatch).value_or(needs.front());
    findings.warnings.push_back(job.at("type").error(fmt::format(
        "this is a whole plan, so the unit is taken to fill its need {}. Give the need's type",
        in_quotes(system_.call_types[unit.job.type].id))));
  }
  // Where the system has no use for it, the field may be one of the site's own.
  Findings unasked;
  Findings& doubts = has_plans_ || system_.diversion ? findings : unasked;
  read_or_warn(job, "call", "It is ignored", doubts, [&](const Field& field) {
    unit.job.call = {field.id(),     unit.job.type,
                     unit.job.scene, received.value_or(unit.since),
                     plan,           !received && unit.status == UnitStatus::kToScene};
  });
  if (unit.job.call) read_history(system_, job, *unit.job.call, doubts);
}

void NeedsReader::link(State& state, Findings& findings) const {
  std::map<std::string_view, History> histories;
  const auto add = [&](Call& need) -> History& {
    History& history = histories[need.id];
    history.needs.push_back(&need);
    history.attended_by.insert(need.attended_by.begin(), need.attended_by.end());
    return history;
  };
  for (Call& need : state.calls) {
    History& history = add(need);
    history.waiting = &need;
    history.keeps_unit = history.keeps_unit || need.keeps_unit;
  }
  for (Unit& unit : state.units) {
    if (!unit.job.call) continue;
    History& history = add(*unit.job.call);
    history.attended_by.insert(unit.id);
    history.keeps_unit = history.keeps_unit || unit.job.call->keeps_unit;
  }
  for (auto& [id, history] : histories) {
    const Call& first = *history.needs.front();
    std::optional<CallTypeIndex> plan = first.plan;
    // A job does not say which plan its call has, nor does that matter.
    if (!plan && history.waiting == nullptr)
      plan = history.attended_by.size() > 1 ? first.type : plan_with(first.type);
    if (!plan && history.needs.size() > 1) {
      history.keeps_unit = true;
      if (!system_.diversion && !has_plans_) continue;
      findings.warnings.emplace_back(
          fmt::format("The call {} is listed as waiting, though a unit's job names it, so it gets "
                      "another unit. "
                      "List a call only while it needs one",
                      printable(id)));
    }
    for (Call* need : history.needs) {
      need->plan = plan;
      need->keeps_unit = need->keeps_unit || history.keeps_unit;
      if (plan) need->attended_by.assign(history.attended_by.begin(), history.attended_by.end());
    }
  }
}

std::optional<CallTypeIndex> NeedsReader::plan_with(CallTypeIndex need) const {
  if (!has_plans_) return std::nullopt;
  // A type that is also called for alone is most likely a whole call.
  std::optional<bool>& comes_alone = comes_alone_[need];
  if (!comes_alone) {
    comes_alone = system_.call_types[need].needs.empty() &&
                  std::ranges::any_of(system_.demand.expected_calls_by_zone({}, kWeek, need),
                                      [](double calls) { return calls > 0; });
  }
  if (*comes_alone) return std::nullopt;
  for (const CallTypeIndex type : system_.call_types.indices()) {
    if (std::ranges::count(system_.call_types[type].needs, need) > 0) return type;
  }
  return std::nullopt;
}

void add_needs_json(const System& system, std::span<const Call> needs, Json& record) {
  if (!needs.front().plan) return;
  Json& list = record.add("needs", Json::array());
  for (const Call& need : needs) list.push(system.call_types[need.type].id);
}

void add_history_json(const Call& call, Json& record) {
  if (call.keeps_unit) record.add("reassigned", true);
  if (!call.attended_by.empty()) record.add("attended_by", Json::array(call.attended_by));
}

}  // namespace sortie::formats
