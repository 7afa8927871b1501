#include "calibrate/log/call_types.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "base/stable_sort.hpp"
#include "calibrate/names.hpp"
#include "model/random.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

const TypeRule* rule_for(const std::vector<TypeRule>& rules, std::string_view value) {
  const auto found = std::ranges::find_if(
      rules, [&](const TypeRule& rule) { return fits_pattern(value, rule.pattern); });
  return found == rules.end() ? nullptr : &*found;
}

struct TypeDraft {
  LoggedType type;
  std::size_t calls = 0;
  std::vector<CallTypeIndex> members;  // Among the log's values.
};
using TypeDrafts = std::map<std::string, TypeDraft>;  // By the id's code form.

void absorb(TypeDrafts& drafts, const std::string& id, const TypeDraft& part) {
  TypeDraft& draft = drafts[code_form(id)];
  if (draft.type.id.empty()) draft.type.id = id;
  draft.type.is_urgent = draft.type.is_urgent || part.type.is_urgent;
  draft.calls += part.calls;
  draft.members.insert(draft.members.end(), part.members.begin(), part.members.end());
}

TypeDrafts draft_types(const CallLog& log, const std::vector<TypeRule>& rules,
                       const std::vector<std::string>& urgent) {
  IndexedVector<CallTypeIndex, std::size_t> counts(log.types.size());
  for (const auto& call : log.calls) ++counts[call.type];
  TypeDrafts drafts;
  std::vector<std::string> unused = urgent;
  for (const CallTypeIndex value : log.types.indices()) {
    const TypeRule* rule = rule_for(rules, log.types[value]);
    const std::string id = usable_id(rule != nullptr ? rule->type : log.types[value]);
    const auto fits = [&](const std::string& pattern) {
      return fits_pattern(log.types[value], pattern) || fits_pattern(id, pattern);
    };
    std::erase_if(unused, fits);
    if (counts[value] == 0) continue;
    absorb(drafts, id, {{.is_urgent = std::ranges::any_of(urgent, fits)}, counts[value], {value}});
  }
  if (!unused.empty()) {
    throw InputError(
        fmt::format("--urgent: no call has the type {}. The log has {}", in_quotes(unused.front()),
                    quoted_list({log.types.begin(), log.types.end()})),
        "--urgent");
  }
  return drafts;
}

void pool_rare_types(TypeDrafts& drafts, LogAccount& account) {
  constexpr std::size_t kMostTypes = 10;
  if (drafts.size() <= kMostTypes) return;
  std::vector<TypeDraft> ranked;
  for (auto& [form, draft] : drafts) ranked.push_back(std::move(draft));
  stably_sort(ranked, std::greater(), &TypeDraft::calls);
  drafts.clear();
  constexpr std::size_t kKept = kMostTypes - 2;
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    const LoggedType& type = ranked[rank].type;
    const std::string pool = type.is_urgent ? "rest (urgent)" : "rest";
    absorb(drafts, rank < kKept ? type.id : pool, ranked[rank]);
  }
  account.assumptions.push_back(
      fmt::format("The {} rarest of {} call types are pooled as \"rest\". --map VALUE=TYPE groups "
                  "them your own way.",
                  ranked.size() - kKept, ranked.size()));
}

void require_types(const CallLog& log, std::string_view flag) {
  if (!log.types.empty()) return;
  throw InputError(fmt::format("{}: no column of {} is seen to hold the call types that it "
                               "speaks of. Name one with --type",
                               flag, log.name),
                   "--type");
}

}  // namespace

IndexedVector<CallTypeIndex, LoggedType> define_call_types(CallLog& log,
                                                           const std::vector<TypeRule>& rules,
                                                           const std::vector<std::string>& urgent) {
  if (!rules.empty()) require_types(log, "--map");
  if (!urgent.empty()) require_types(log, "--urgent");
  if (log.types.empty()) {
    log.account.assumptions.emplace_back(
        "All calls are of one type. --type names a column of priorities or types.");
    log.types.add("call");
    return {LoggedType{.id = log.types.front()}};
  }
  TypeDrafts drafts = draft_types(log, rules, urgent);
  pool_rare_types(drafts, log.account);
  IndexedVector<CallTypeIndex, LoggedType> types;
  IndexedVector<CallTypeIndex, CallTypeIndex> renumbered(log.types.size());
  std::vector<std::string> ids;
  for (auto& [form, draft] : drafts) {
    for (const CallTypeIndex value : draft.members) {
      renumbered[value] = CallTypeIndex(types.size());
      draft.type.values.push_back(log.types[value]);
    }
    ids.push_back(draft.type.id);
    types.add(std::move(draft.type));
  }
  for (auto& call : log.calls) call.type = renumbered[call.type];
  log.types.assign(ids.begin(), ids.end());
  if (urgent.empty() && types.size() > 1) {
    log.account.warnings.push_back(fmt::format(
        "A log does not say which way its priority scale runs, so the call types {} all weigh the "
        "same. Name the most urgent with --urgent.",
        quoted_list(ids)));
  }
  return types;
}

TypeMatcher::TypeMatcher(const System& system, const formats::SiteCodes& codes,
                         std::vector<TypeRule> rules)
    : system_(system), codes_(codes), rules_(std::move(rules)) {
  for (const TypeRule& rule : rules_) {
    if (!ids_.match(rule.type)) throw InputError("--map: " + ids_.unknown(rule.type), "--map");
  }
}

std::optional<CallTypeIndex> TypeMatcher::find(std::string_view value) const {
  const TypeRule* rule = rule_for(rules_, value);
  std::optional<std::size_t> type =
      rule != nullptr ? ids_.match(rule->type) : codes_.call_type.find(value);
  if (!type) type = ids_.match(without_zero_fraction(value));
  return type ? std::optional(CallTypeIndex(*type)) : std::nullopt;
}

void TypeMatcher::apply(CallLog& log) const {
  if (!rules_.empty()) require_types(log, "--map");
  if (log.types.empty()) return deal_types(log);
  IndexedVector<CallTypeIndex, std::optional<CallTypeIndex>> matches;
  std::vector<std::string> unknown;
  for (const std::string& value : log.types) {
    if (!matches[matches.add(find(value))]) unknown.push_back(value);
  }
  const std::size_t skipped =
      std::erase_if(log.calls, [&](const auto& call) { return !matches[call.type]; });
  for (auto& call : log.calls) call.type = *matches[call.type];
  log.types.clear();
  for (const CallType& type : system_.call_types) log.types.add(type.id);
  if (skipped == 0) return;
  log.trips.follow(log.calls);
  const std::string problem = fmt::format(
      "{} calls have types that the system lacks: {}. Match them to {} with --map VALUE=TYPE or "
      "under codes.call_type in the system file, or ignore the column with --type none",
      skipped, quoted_list(unknown), quoted_list({log.types.begin(), log.types.end()}));
  if (log.calls.empty()) throw InputError(fmt::format("{}: all {}", log.name, problem), "--map");
  log.account.skipped_for(SkipReason::kUnknownType).count = skipped;
  log.account.warnings.push_back(problem + ". They are left out.");
}

void TypeMatcher::deal_types(CallLog& log) const {
  std::vector<double> running_total;
  for (const CallTypeIndex type : system_.call_types.indices()) {
    log.types.add(system_.call_types[type].id);
    const auto by_zone = system_.demand.expected_calls_by_zone({}, kWeek, type);
    running_total.push_back(system_.demand.calls_per_week() > 0
                                ? std::accumulate(by_zone.begin(), by_zone.end(), 0.0)
                                : 1);
  }
  if (running_total.size() == 1) return;
  std::partial_sum(running_total.begin(), running_total.end(), running_total.begin());
  RandomStream stream(0, Purpose::kWorld);
  for (auto& call : log.calls) {
    const auto drawn = std::upper_bound(running_total.begin(), running_total.end() - 1,
                                        stream.uniform() * running_total.back());
    call.type = CallTypeIndex(static_cast<std::size_t>(drawn - running_total.begin()));
  }
  log.account.warnings.push_back(fmt::format(
      "No column holds the system's call types, so each call gets one at random, {}. --type and "
      "--map VALUE=TYPE give the real ones.",
      system_.demand.calls_per_week() > 0 ? "in the proportions of its demand" : "evenly"));
}

}  // namespace sortie::calibrate
