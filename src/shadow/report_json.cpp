#include "shadow/names.hpp"
#include "shadow/report.hpp"

namespace sortie::shadow {
namespace {

Json counts_json(const Counts& counts) {
  return Json::object({{"followed", counts.followed},
                       {"otherwise", counts.otherwise},
                       {"unknown", counts.unknown},
                       {"weighted_minutes", Json::rounded(counts.weighted_minutes, 2)},
                       {"minutes_later", Json::rounded(counts.minutes_later, 2)}});
}

Json disagreement_json(const Disagreement& item) {
  Json json = Json::object();
  json.add("time", format_timestamp(item.time));
  json.add("log", item.log);
  json.add("line", item.line);
  json.add("kind", kOrderNames.at(static_cast<std::size_t>(item.subject.kind)).key);
  if (!item.subject.call_type.empty()) json.add("call_type", item.subject.call_type);
  json.add("advised", item.advised);
  json.add("reason", item.reason);
  json.add("done", item.done);
  json.add("basis", item.stake.kind == Stake::Kind::kCostlier ? "alternatives" : "arrival");
  json.add("minutes", Json::rounded(item.stake.minutes, 2));
  json.add("at_least", item.stake.is_bound);
  return json;
}

}  // namespace

Json shadow_json(const Result& result) {
  const Tally& tally = result.tally;
  Json json = Json::object();
  json.add("format", "sortie-shadow/1");
  json.add("from", format_timestamp(result.first.value()));
  json.add("to", format_timestamp(result.last.value()));
  json.add("grace_s", result.grace.value());
  json.add("decisions", result.decisions);
  json.add("refused", result.refused);
  json.add("skipped", result.skipped);
  json.add("repeats", tally.repeats);
  json.add("all", counts_json(tally.all));
  Json& kinds = json.add("by_kind", Json::object());
  for (std::size_t i = 0; i < kOrderKinds; ++i)
    kinds.add(kOrderNames.at(i).key, counts_json(tally.by_kind.at(i)));
  Json& types = json.add("by_call_type", Json::object());
  for (const auto& [type, counts] : tally.by_call_type) types.add(type, counts_json(counts));
  Json& doubts = json.add("unknown", Json::object());
  for (std::size_t i = 0; i < kDoubts; ++i) doubts.add(kDoubtNames.at(i).key, tally.doubts.at(i));
  Json& stakes = json.add("stakes", Json::object());
  for (std::size_t i = 0; i < Stake::kKinds; ++i) {
    const auto [count, minutes] = tally.stakes.at(i);
    stakes.add(kStakeNames.at(i).key,
               Json::object({{"count", count}, {"minutes", Json::rounded(minutes, 2)}}));
  }
  Json& largest = json.add("largest", Json::array());
  for (const Disagreement& item : tally.largest) largest.push(disagreement_json(item));
  json.add("warnings", Json::array(result.warnings));
  return json;
}

}  // namespace sortie::shadow
