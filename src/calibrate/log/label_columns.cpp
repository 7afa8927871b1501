#include "calibrate/log/label_columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "calibrate/log/vocabulary.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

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

RowSieve::RowSieve(const LogSample& sample, const std::vector<RowFilter>& filters) {
  for (const RowFilter& filter : filters) {
    const SampledColumn* column = &sample.named("--where", filter.column);
    auto test = std::ranges::find(tests_, column, &Test::column);
    if (test == tests_.end()) test = tests_.insert(test, {column, {}, {}});
    (filter.excludes ? test->excluded : test->wanted).push_back(filter.pattern);
  }
}

bool RowSieve::passes(const TableRow& row) const {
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
    for (const auto& [value, count] : test.column->ranked_values()) {
      if (values.size() < kMostListed) values.push_back(in_quotes(value));
    }
    if (values.empty()) values.emplace_back("nothing");
    parts.push_back(
        fmt::format("{} holds {}", in_quotes(test.column->title), fmt::join(values, ", ")));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace sortie::calibrate
