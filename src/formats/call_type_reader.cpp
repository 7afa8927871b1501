#include "formats/call_type_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/limits.hpp"
#include "formats/travel_reader.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

constexpr double kLargestCost = 1e9;

Penalty::Point read_curve_point(const Field& item) {
  const std::vector<Field> pair =
      item.is_list() ? item.items(limits::kCurvePoints) : std::vector<Field>{};
  if (pair.size() != 2) item.fail("give a point as [response_s, cost_s], such as [480, 1000]");
  return {Seconds(pair[0].number(0, kWeek.value())), Cost(pair[1].number(0, kLargestCost))};
}

std::vector<Penalty::Point> read_curve(const Field& field) {
  if (!field.is_list())
    field.fail("give a list of [response_s, cost_s] points, such as [[0, 0], [480, 1000]]");
  std::vector<Penalty::Point> curve;
  for (const Field& item : field.items(limits::kCurvePoints)) {
    const Penalty::Point point = read_curve_point(item);
    if (!curve.empty() && point.response < curve.back().response) {
      item.fail(fmt::format("{} s comes after {} s. List the points in order of response time",
                            point.response.value(), curve.back().response.value()));
    }
    if (!curve.empty() && point.cost < curve.back().cost) {
      item.fail(fmt::format(
          "the cost falls from {} to {}, which would reward coming later. For a benefit such as "
          "survival, give how much of it is lost",
          curve.back().cost.value(), point.cost.value()));
    }
    curve.push_back(point);
  }
  return curve;
}

}  // namespace

void CallTypeReader::read(const Field& record) {
  record.warn_of_typos({"id", "weight", "target_s", "urgent", "max_hold_s", "max_detour_s",
                        "mismatch_s", "transport_probability", "hospitals", "scene_s", "handover_s",
                        "speed_factor", "transport_speed_factor", "ignores_diversion", "needs",
                        "interrupts_break", "late_cost_s", "curve", "dispatch_s"},
                       findings_);
  const CallTypeIndex index = system_.call_types.add({.id = declare(record.at("id"), call_types_)});
  CallType& type = system_.call_types[index];
  type.cost.mismatches.assign(unit_types_.size(), Cost{});
  for (const HospitalIndex hospital : system_.hospitals.indices()) {
    type.hospitals.push_back(hospital);
  }
  optional(record, "weight",
           [&](const Field& field) { type.cost.delay.weight = field.number(0, 1e6); });
  optional(record, "target_s", [&](const Field& field) { type.target = read_duration(field); });
  optional(record, "max_hold_s", [&](const Field& field) { type.max_hold = read_duration(field); });
  optional(record, "ignores_diversion",
           [&](const Field& field) { type.ignores_diversion = field.flag(); });
  optional(record, "interrupts_break",
           [&](const Field& field) { type.interrupts_break = field.flag(); });
  optional(record, "urgent", [&](const Field& field) { type.urgent = field.flag(); });
  optional(record, "max_detour_s",
           [&](const Field& field) { type.max_detour = read_duration(field); });
  read_penalty(record, type);
  optional(record, "mismatch_s", [&](const Field& field) { read_mismatch(field, type); });
  optional(record, "transport_probability",
           [&](const Field& field) { type.transport_probability = field.number(0, 1); });
  // A type that only names a plan has no job of its own.
  const bool has_plan = record.find("needs").has_value();
  if (has_plan) planned_.emplace_back(index, record);
  const Reader read_scene = [&](const Field& field) { type.scene = read_service(field); };
  has_plan ? optional(record, "scene_s", read_scene) : required(record, "scene_s", read_scene);
  if (has_plan && !record.find("scene_s")) type.transport_probability = 0;
  optional(record, "handover_s", [&](const Field& field) { type.handover = read_service(field); });
  optional(record, "dispatch_s",
           [&](const Field& field) { type.time_to_dispatch = read_service(field); });
  optional(record, "speed_factor",
           [&](const Field& field) { type.speed_factor = read_speed_factor(field); });
  optional(record, "transport_speed_factor",
           [&](const Field& field) { type.transport_speed_factor = read_speed_factor(field); });
  findings_.attempt([&] { read_allowed_hospitals(record, type); });
}

void CallTypeReader::finish() {
  for (const auto& [index, record] : planned_) {
    std::vector<CallTypeIndex>& needs = system_.call_types[index].needs;
    required(record, "needs", [&](const Field& field) {
      const std::vector<Field> entries = field.items(limits::kNeeds);
      if (entries.empty())
        field.fail("the list is empty. Name a call type for each unit, or leave it out");
      for (const Field& entry : entries) needs.emplace_back(call_types_.resolve(entry));
    });
    system_.sort_needs(needs);
    if (needs == std::vector{index}) needs.clear();
  }
  for (const auto& [index, record] : planned_) {
    if (system_.is_only_a_plan(index) || record.find("scene_s")) continue;
    findings_.errors.push_back(record.error(
        R"(this type is itself a need, so it must say how long that takes. Add "scene_s")"));
  }
  for (const auto& [index, record] : planned_) {
    if (!system_.is_only_a_plan(index) || system_.call_types[index].cost.delay.penalty() == nullptr)
      continue;
    findings_.warnings.push_back(record.error(
        R"(this type only names a plan, so its "late_cost_s" and "curve" are ignored. )"
        "Give them to its needs"));
  }
  system_.rank_call_types();
}

void CallTypeReader::read_penalty(const Field& record, CallType& type) {
  Penalty::Step late;
  std::vector<Penalty::Point> curve;
  optional(record, "late_cost_s", [&](const Field& field) {
    const Cost cost(field.number(0, kLargestCost));
    if (cost == Cost{}) return;
    if (!record.find("target_s"))
      field.fail(R"(without a target no call is ever late. Add "target_s")");
    if (type.target < Seconds::infinite()) late = {type.target, cost};
  });
  optional(record, "curve", [&](const Field& field) { curve = read_curve(field); });
  if (late.cost == Cost{} && curve.empty()) return;
  type.cost.delay.set_penalty({late, std::move(curve)});
  if (type.cost.delay.is_penalty_alone() && !record.find("urgent")) {
    findings_.errors.push_back(record.at("weight").error(
        R"(a weight of 0 does not tell whether the type is urgent. Add "urgent": true or false)"));
  }
}

void CallTypeReader::read_mismatch(const Field& field, CallType& type) {
  type.cost.mismatches.assign(unit_types_.size(), std::nullopt);
  const std::vector<Field> members = field.members();
  if (members.empty()) field.fail("no unit type may serve this call type. List at least one");
  if (members.size() > limits::kUnitTypes) field.fail("too many entries. List unit types only");
  for (const Field& member : members) {
    findings_.attempt([&] {
      const std::optional<std::size_t> unit_type = unit_types_.match(trim(member.key()));
      if (!unit_type) member.fail(unit_types_.unknown(member.key()));
      std::optional<Cost>& mismatch = type.cost.mismatches[UnitTypeIndex(*unit_type)];
      if (mismatch) member.fail("given twice. Keep one");
      mismatch = Cost(member.number(0, kLargestCost));
    });
  }
}

void CallTypeReader::read_allowed_hospitals(const Field& record, CallType& type) {
  const std::optional<Field> allowed = record.find("hospitals");
  bool has_any = !type.hospitals.empty();
  if (allowed) {
    type.hospitals.clear();
    const std::vector<Field> items = allowed->items(limits::kHospitals);
    for (const Field& item : items) {
      findings_.attempt([&] { type.hospitals.emplace_back(hospitals_.resolve(item)); });
    }
    std::sort(type.hospitals.begin(), type.hospitals.end());
    type.hospitals.erase(std::unique(type.hospitals.begin(), type.hospitals.end()),
                         type.hospitals.end());
    has_any = !items.empty();
  }
  if (has_any || type.transport_probability == 0) return;
  allowed.value_or(record).fail(
      "no hospital takes this call type. List one, or set transport_probability to 0");
}

ServiceTime CallTypeReader::read_service(const Field& field) {
  if (!field.is_object()) return {.fixed = read_duration(field)};
  field.warn_of_typos({"fixed", "exp_mean", "exp_cap", "lognormal_mean", "lognormal_sd"},
                      findings_);
  const bool is_lognormal = field.find("lognormal_mean") || field.find("lognormal_sd");
  if (!field.find("fixed") && !field.find("exp_mean") && !is_lognormal) {
    field.fail(R"(no duration is given. Give seconds, or "fixed" and "exp_mean")");
  }
  ServiceTime time;
  optional(field, "fixed", [&](const Field& part) { time.fixed = read_duration(part); });
  if (is_lognormal) return with_lognormal(field, time);
  optional(field, "exp_mean", [&](const Field& part) { time.exp_mean = read_duration(part); });
  optional(field, "exp_cap", [&](const Field& part) { time.exp_cap = read_duration(part); });
  return time;
}

ServiceTime CallTypeReader::with_lognormal(const Field& field, ServiceTime time) {
  if (field.find("exp_mean") || field.find("exp_cap"))
    field.fail(
        R"(it is both exponential and log-normal. Keep the "exp_" or the "lognormal_" fields)");
  const Seconds mean = read_duration(field.at("lognormal_mean"));
  const Seconds deviation = read_duration(field.at("lognormal_sd"));
  if (deviation > mean * LogNormal::kWidest) {
    field.at("lognormal_sd")
        .fail(fmt::format("this is over {} times the mean. Give the standard deviation in seconds",
                          LogNormal::kWidest));
  }
  // Less than a millisecond is no spread, and may be too small to compute with.
  if (deviation < Seconds(1e-3))
    time.fixed += mean;
  else
    time.lognormal = {mean, deviation};
  return time;
}

}  // namespace sortie::formats
