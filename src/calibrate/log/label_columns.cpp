#include "calibrate/log/label_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

bool is_named_for_priority(const ColumnName& name) {
  return name.has({"priori", "prio", "pri", "severity", "acuity", "urgency", "triage"});
}

bool is_named_for_category(const ColumnName& name) {
  return name.has({"type", "tipo", "categ", "class", "title", "nature", "problem", "group"}) &&
         !is_named_for_unit(name) && !name.has({"location", "address", "dispos"});
}

// 2 for a name such as "Incident Number", 1 for a bare "id", which may number the rows, else 0.
int rank_as_id(const ColumnName& name) {
  if (is_named_for_unit(name) || is_named_for_category(name) ||
      name.has({"station", "code", "phone", "caller", "patient", "date", "time"})) {
    return 0;
  }
  const std::string& joined = name.joined();
  const bool is_number = name.has({"id", "number", "numero", "num", "no", "nbr", "nr", "key"}) ||
                         joined.ends_with("id") || joined.ends_with("num") ||
                         joined.ends_with("no");
  const bool is_of_call = name.has(
      {"call", "incid", "inci", "inc", "event", "cad", "case", "run", "job", "cfs", "response"});
  if (is_number && is_of_call) return 2;
  return joined == "id" || joined == "incident" || joined == "call" || joined == "event" ? 1 : 0;
}

const SampledColumn* find_id_column(const LogSample& sample, bool has_units) {
  constexpr std::size_t kMostRowsPerCall = 16;
  const SampledColumn* best = nullptr;
  const auto rank = [](const SampledColumn& column) {
    // Of a call's number and that of each response to it, the first repeats more.
    return std::tuple(rank_as_id(column.name), column.filled(),
                      column.cells.size() - column.distinct());
  };
  for (const SampledColumn& column : sample.columns()) {
    const int by_name = rank_as_id(column.name);
    if (by_name == 0 || kMostRowsPerCall * column.distinct() < sample.rows()) continue;
    if (by_name == 1 && has_units && column.distinct() == column.filled()) continue;
    if (best == nullptr || rank(column) > rank(*best)) best = &column;
  }
  return best;
}

std::size_t hash_together(std::size_t seed, std::size_t next) {
  constexpr std::size_t kOddMultiplier = 0x9e3779b97f4a7c15;
  return (seed ^ (seed >> 29U)) * kOddMultiplier + next;
}

std::vector<std::pair<std::string_view, std::size_t>> ranked_values(const SampledColumn& column) {
  std::map<std::string_view, std::size_t> counts;
  for (const std::string& cell : column.cells) ++counts[cell];
  counts.erase("");
  std::vector<std::pair<std::string_view, std::size_t>> ranked(counts.begin(), counts.end());
  std::ranges::stable_sort(ranked,
                           [](const auto& a, const auto& b) { return a.second > b.second; });
  return ranked;
}

// The higher the better, and 0 for a column that will not do.
int rank_as_type(const SampledColumn& column, const LogOptions& options) {
  constexpr std::size_t kMostPriorities = 20;
  constexpr std::size_t kMostCategories = 8;
  const bool is_priority = is_named_for_priority(column.name);
  if (!is_priority && !is_named_for_category(column.name)) return 0;
  if (options.is_known_type) {
    constexpr std::size_t kLeastPercent = 10;
    const std::size_t percent = 100 * column.count(options.is_known_type) / column.cells.size();
    return percent < kLeastPercent ? 0 : static_cast<int>(percent);
  }
  const std::size_t values = column.distinct();
  if (values < 2 || 2 * column.filled() < column.cells.size()) return 0;
  if (is_priority) return values <= kMostPriorities ? 2 : 0;
  return values <= kMostCategories ? 1 : 0;
}

}  // namespace

bool is_declined(const std::optional<std::string>& name) {
  return name && same_keyword(*name, "none");
}

bool is_named_for_unit(const ColumnName& name) {
  return name.has({"unit", "vehicle", "apparatus", "ambulance", "callsign", "resource", "squad"});
}

std::size_t hash_of_cells(const CsvReader& row) {
  std::size_t hash = 0;
  for (std::size_t column = 0; column < row.width(); ++column) {
    hash = hash_together(hash, std::hash<std::string_view>()(row.cell(column)));
  }
  return hash;
}

CallIdentity::CallIdentity(const LogSample& sample, const LogOptions& options, LogAccount& account)
    : has_units_((options.unit_type && !is_declined(options.unit_type)) ||
                 std::ranges::any_of(sample.columns(), [](const SampledColumn& column) {
                   return is_named_for_unit(column.name);
                 })) {
  if (!is_declined(options.id)) {
    id_ = options.id ? &sample.named("--id", *options.id) : find_id_column(sample, has_units_);
  }
  if (id_ != nullptr) {
    account.columns.emplace_back("id", id_->title);
    return;
  }
  account.assumptions.push_back(
      fmt::format("With no call number, rows are one call if {}. --id names a column of numbers.",
                  has_units_ ? "they have the same time and place" : "they are alike throughout"));
}

std::size_t CallIdentity::key(const CsvReader& row, const ObservedCall& call) const {
  const std::hash<std::string_view> hash_text;
  const std::string_view id = id_ != nullptr ? row.cell(id_->index) : "";
  // A spreadsheet rounds long numbers to the likes of 2.01E+11, which many calls then share.
  const bool is_rounded = id.find("E+") != std::string_view::npos && parse_decimal(id);
  if (!is_missing(id) && !is_rounded) return hash_text(id);
  if (!has_units_ && !is_rounded) return hash_of_cells(row);
  std::size_t key = 0;
  for (const double part : {call.received.value(), call.location.x, call.location.y}) {
    key = hash_together(key, std::hash<double>()(part));
  }
  return key;
}

const SampledColumn* choose_type_column(const LogSample& sample, const LogOptions& options,
                                        const SampledColumn* unit_type, LogAccount& account) {
  if (is_declined(options.type)) return nullptr;
  const auto rank = [&](const SampledColumn& column) {
    return &column == unit_type ? 0 : rank_as_type(column, options);
  };
  const SampledColumn& chosen = options.type
                                    ? sample.named("--type", *options.type)
                                    : *std::ranges::max_element(sample.columns(), {}, rank);
  if (!options.type && rank(chosen) == 0) return nullptr;
  account.columns.emplace_back("type", chosen.title);
  return &chosen;
}

void warn_of_other_services(const LogSample& sample, LogAccount& account) {
  const auto is_medical = [](std::string_view value) {
    return ColumnName(value).has({"ems", "medic", "aid", "als", "bls", "ambulance"});
  };
  const auto is_other = [&](std::string_view value) {
    return !is_medical(value) && ColumnName(value).has({"fire", "alarm", "traffic", "police"});
  };
  for (const SampledColumn& column : sample.columns()) {
    if (!is_named_for_category(column.name) || 50 * column.count(is_other) < sample.rows())
      continue;
    const auto values = ranked_values(column);
    const auto first_that = [&](const auto& test) {
      return std::ranges::find_if(values, [&](const auto& value) { return test(value.first); });
    };
    const auto medical = first_that(is_medical);
    if (medical == values.end()) continue;
    const std::size_t colon = medical->first.find(':');
    account.warnings.push_back(fmt::format(
        "The column {} has calls such as {} among the medical ones, and all are counted. To keep "
        "only some, add for example --where \"{}={}{}\".",
        in_quotes(column.title), in_quotes(first_that(is_other)->first), printable(column.title),
        printable(medical->first.substr(0, colon)), colon == std::string_view::npos ? "" : ":*"));
    return;
  }
}

RowSieve::RowSieve(const LogSample& sample, const std::vector<RowFilter>& filters) {
  for (const RowFilter& filter : filters) {
    const SampledColumn* column = &sample.named("--where", filter.column);
    auto test = std::ranges::find(tests_, column, &Test::column);
    if (test == tests_.end()) test = tests_.insert(test, {column, {}, {}});
    (filter.excludes ? test->excluded : test->wanted).push_back(filter.pattern);
  }
}

bool RowSieve::passes(const CsvReader& row) const {
  return std::ranges::all_of(tests_, [&](const Test& test) {
    const auto fits = [&](const std::string& pattern) {
      return fits_pattern(row.cell(test.column->index), pattern);
    };
    return (test.wanted.empty() || std::ranges::any_of(test.wanted, fits)) &&
           std::ranges::none_of(test.excluded, fits);
  });
}

std::string RowSieve::commonest_values() const {
  constexpr std::size_t kMostListed = 6;
  std::vector<std::string> parts;
  for (const Test& test : tests_) {
    std::vector<std::string> values;
    for (const auto& [value, count] : ranked_values(*test.column)) {
      if (values.size() < kMostListed) values.push_back(in_quotes(value));
    }
    if (values.empty()) values.emplace_back("nothing");
    parts.push_back(
        fmt::format("{} holds {}", in_quotes(test.column->title), fmt::join(values, ", ")));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace sortie::calibrate
