#include <fmt/format.h>

#include <cmath>

#include "explain/wording.hpp"
#include "render/asset.hpp"
#include "render/html_text.hpp"
#include "shadow/names.hpp"
#include "shadow/report.hpp"
#include "text/text.hpp"

namespace sortie::shadow {
namespace {

using explain::counted;
using Row = std::vector<std::string>;

// Its first row is the heading.
struct Table {
  std::vector<Row> rows;
  std::vector<Counts> bars{};  // For each later row, if it counts advice.
};

std::string tenths(double minutes) { return fmt::format("{:.1f}", minutes); }

std::string percent_followed(const Counts& counts) {
  if (counts.judged() == 0) return "-";
  // Rounded down, so that 100% means every time.
  return fmt::format("{}%", 100 * counts.followed / counts.judged());
}

std::string minute_text(const Timestamp& time) {
  std::string text = format_timestamp(time).substr(0, 16);
  std::ranges::replace(text, 'T', ' ');
  return text;
}

Table counts_table(std::string heading) {
  return {{{std::move(heading), "Share", "Followed", "Otherwise", "Cannot tell", "Weighted min",
            "Min later"}}};
}

void add_counts(Table& table, std::string_view name, const Counts& counts) {
  if (counts.advised() == 0) return;
  table.rows.push_back({printable(name), percent_followed(counts), std::to_string(counts.followed),
                        std::to_string(counts.otherwise), std::to_string(counts.unknown),
                        tenths(counts.weighted_minutes), tenths(counts.minutes_later)});
  table.bars.push_back(counts);
}

// What both forms of the report say.
struct Content {
  explicit Content(const Result& result);

  std::string period;
  std::string headline;
  std::string detail;
  Table kinds = counts_table("Advice");
  Table types = counts_table("Call type");
  Table stakes{{{"Where they did otherwise", "Times", "Minutes"}}};
  Table doubts{{{"Why the log cannot tell", "Times"}}};
};

Content::Content(const Result& result) {
  const Tally& tally = result.tally;
  const Counts& all = tally.all;
  period = fmt::format("{} from {} to {}. States refused: {}. Lines left out: {}.",
                       counted(result.decisions, "decision"), minute_text(result.first.value()),
                       minute_text(result.last.value()), result.refused, result.skipped);
  headline = all.judged() == 0
                 ? "No later state shows what was done with any advice"
                 : fmt::format("Dispatchers did as advised {} of {} ({})", all.followed,
                               counted(all.judged(), "time"), percent_followed(all));
  if (all.weighted_minutes > 0) {
    detail +=
        fmt::format("Other choices that Sortie had weighed cost an expected {} weighted minutes. ",
                    tenths(all.weighted_minutes));
  }
  if (all.minutes_later > 0) {
    detail += fmt::format(
        "Choices that Sortie had not weighed reached their calls an expected {} minutes later in "
        "all. ",
        tenths(all.minutes_later));
  }
  detail += fmt::format("The log cannot tell in {}.", counted(all.unknown, "more case"));
  if (tally.repeats > 0)
    detail += fmt::format(" Left uncounted: {} of advice not yet acted on.",
                          counted(tally.repeats, "repeat"));
  for (std::size_t i = 0; i < kOrderKinds; ++i)
    add_counts(kinds, kOrderNames.at(i).words, tally.by_kind.at(i));
  for (const auto& [type, counts] : tally.by_call_type) add_counts(types, type, counts);
  for (std::size_t i = 0; i < Stake::kKinds; ++i) {
    const auto [count, minutes] = tally.stakes.at(i);
    if (count == 0) continue;
    const bool is_priced = static_cast<Stake::Kind>(i) != Stake::Kind::kUnpriced;
    stakes.rows.push_back({std::string(kStakeNames.at(i).words), std::to_string(count),
                           is_priced ? tenths(minutes) : "-"});
  }
  for (std::size_t i = 0; i < kDoubts; ++i) {
    if (const std::size_t count = tally.doubts.at(i); count > 0)
      doubts.rows.push_back({std::string(kDoubtNames.at(i).words), std::to_string(count)});
  }
}

std::string stake_text(const Stake& stake) {
  return fmt::format("{}{} {}", stake.is_bound ? "at least " : "", tenths(stake.minutes),
                     stake.kind == Stake::Kind::kCostlier ? "weighted min" : "min later");
}

std::string advised_text(const Disagreement& item) {
  const std::string& type = item.subject.call_type;
  return type.empty() ? item.advised : fmt::format("{} ({})", item.advised, type);
}

std::string table_text(const Table& table) {
  if (table.rows.size() < 2) return {};
  std::size_t width = 0;
  for (const Row& row : table.rows) width = std::max(width, row.front().size());
  std::string text = "\n";
  for (const Row& row : table.rows) {
    text += fmt::format("{:<{}}", row.front(), width);
    for (std::size_t i = 1; i < row.size(); ++i)
      text += fmt::format("  {:>{}}", row[i], table.rows.front()[i].size());
    text += '\n';
  }
  return text;
}

std::string table_html(const Table& table) {
  if (table.rows.size() < 2) return R"(<p class="note">None.</p>)";
  std::string html = "<table><thead>";
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Row& row = table.rows[i];
    html += (i == 1 ? "<tbody><tr><th>" : "<tr><th>") + render::as_html_text(row.front());
    if (!table.bars.empty() && i == 0) html += "<td>";
    if (!table.bars.empty() && i > 0) {
      const Counts& counts = table.bars[i - 1];
      html += fmt::format(
          R"(<td class="split"><div><i style="flex:{}"></i><i style="flex:{}"></i><i style="flex:{}"></i></div>)",
          counts.followed, counts.otherwise, counts.unknown);
    }
    for (std::size_t j = 1; j < row.size(); ++j) html += (i == 0 ? "<th>" : "<td>") + row[j];
  }
  return html + "</table>";
}

}  // namespace

std::string shadow_text(const Result& result) {
  const Content content(result);
  std::string text = fmt::format("{}.\n{}\n{}\n", content.headline, content.detail, content.period);
  for (const Table* table : {&content.kinds, &content.types, &content.stakes, &content.doubts})
    text += table_text(*table);
  if (!result.tally.largest.empty()) text += "\nThe largest disagreements\n";
  for (const Disagreement& item : result.tally.largest) {
    text += printable(fmt::format("  {}  {}. Advised: {}. Done: {}. {}:{}", minute_text(item.time),
                                  stake_text(item.stake), advised_text(item), item.done, item.log,
                                  item.line));
    text += '\n';
  }
  return text;
}

std::string shadow_html(const Result& result) {
  using render::as_html_line;
  const Content content(result);
  std::map<std::string_view, std::string> parts;
  parts["style"] = render::assets({"base.css", "shadow/shadow.css"});
  parts["name"] = as_html_line(result.system_name.empty() ? "Sortie" : result.system_name);
  parts["period"] = content.period;
  parts["headline"] = content.headline;
  parts["detail"] = content.detail;
  parts["grace"] = explain::minutes(result.grace);
  parts["kinds"] = table_html(content.kinds);
  parts["types"] = table_html(content.types);
  parts["stakes"] = table_html(content.stakes);
  parts["doubts"] = table_html(content.doubts);
  std::string& largest = parts["largest"];
  for (const Disagreement& item : result.tally.largest) {
    largest += fmt::format("<tr><td>{}<small>{}:{}</small><td>{}<small>{}</small><td>{}<td>{}",
                           minute_text(item.time), as_html_line(item.log), item.line,
                           as_html_line(advised_text(item)), as_html_line(item.reason),
                           as_html_line(item.done), stake_text(item.stake));
  }
  if (largest.empty()) largest = R"(<tr><td colspan="4">None clearly cost anything.)";
  std::string& warnings = parts["warnings"];
  for (const std::string& warning : result.warnings)
    warnings += "<li><b>Warning:</b> " + as_html_line(as_sentence(warning));
  return render::fill_page(render::asset("shadow/shadow.html"), parts);
}

}  // namespace sortie::shadow
