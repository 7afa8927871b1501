#include "lp/mps/mps_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "lp/mps/mps_record.hpp"
#include "sortie/error.hpp"
#include "text/encoding.hpp"
#include "text/text.hpp"

namespace sortie::lp {
namespace mps {
namespace {

using DraftRow = Index<struct DraftRowTag>;

struct RowDraft {
  std::string_view name;
  char type = 'n';
  double side = 0;
  bool has_side = false;
  std::optional<double> range;

  [[nodiscard]] Bounds bounds() const {
    const double width = range ? std::abs(*range) : kInfinity;
    if (type == 'e' && !range) return {side, side};
    if (type == 'l' || (type == 'e' && range < 0)) {
      return {std::isinf(width) ? -kInfinity : side - width, side};
    }
    return {side, std::isinf(width) ? kInfinity : side + width};
  }
};

struct ColumnDraft {
  std::string_view name;
  bool integer = false;
  std::optional<double> lower;
  std::optional<double> upper;
};

struct Coefficient {
  ColumnIndex column;
  DraftRow row;
  double value = 0;
  std::size_t line = 0;
};

class Parser {
 public:
  Parser(std::string_view text, Layout layout) : records_(text, layout) {}

  MpsModel parse() && {
    while (const std::optional<Record> record = records_.next()) read(*record);
    if (rows_.empty()) records_.fail("there are no rows. An MPS file needs a ROWS section.");
    assemble();
    return std::move(model_);
  }

 private:
  void read(const Record& record) {
    switch (record.section) {
      case Section::kObjectiveSense:
        read_sense(keyword_form(record.name));
        break;
      case Section::kObjectiveName:
        objective_name_ = record.name;
        break;
      case Section::kRows:
        read_row(record);
        break;
      case Section::kColumns:
        read_column(record);
        break;
      case Section::kBounds:
        if (in_first_set(record)) read_bound(record);
        break;
      default:
        if (in_first_set(record)) read_sides(record);
    }
  }

  void read_sense(const std::string& sense) {
    model_.maximise = sense.starts_with("max");
    if (!model_.maximise && !sense.starts_with("min")) records_.fail("OBJSENSE is MIN or MAX.");
  }

  void read_row(const Record& record) {
    const std::string type = keyword_form(record.code);
    if (type != "n" && type != "l" && type != "g" && type != "e") {
      records_.fail(fmt::format("{} is not a row type. Use N, L, G or E.", in_quotes(record.code)));
    }
    if (record.name.empty() || !record.pairs[0].name.empty()) records_.fail("a row has one name.");
    if (!row_ids_.emplace(record.name, rows_.add({record.name, type[0]})).second) {
      records_.fail(fmt::format("there is already a row {}. Rename one.", in_quotes(record.name)));
    }
  }

  void read_column(const Record& record) {
    if (same_keyword(record.pairs[0].name, "'MARKER'")) {
      in_integers_ = same_keyword(record.pairs[0].number, "'INTORG'");
      if (!in_integers_ && !same_keyword(record.pairs[0].number, "'INTEND'")) {
        records_.fail("a marker is 'INTORG' or 'INTEND'.");
      }
      return;
    }
    // In the fixed layout a blank name repeats the last.
    if (!record.name.empty() && (columns_.empty() || record.name != columns_[column_].name)) {
      const auto [found, is_new] = column_ids_.emplace(record.name, columns_.size());
      if (is_new) columns_.add({record.name, in_integers_});
      column_ = found->second;
    }
    if (columns_.empty()) records_.fail("the first column has no name.");
    for (const Record::Pair& pair : pairs_of(record)) {
      const DraftRow row = find_row(pair.name);
      coefficients_.push_back({column_, row, finite_value(pair), records_.line()});
    }
  }

  void read_sides(const Record& record) {
    for (const Record::Pair& pair : pairs_of(record)) {
      RowDraft& row = rows_[find_row(pair.name)];
      const bool is_range = record.section == Section::kRanges;
      if (is_range ? row.range.has_value() : std::exchange(row.has_side, true)) {
        records_.fail(fmt::format("row {} already has a {}. Keep one.", in_quotes(row.name),
                                  is_range ? "range" : "right-hand side"));
      }
      if (is_range) {
        row.range = value(pair);
      } else {
        row.side = row.type == 'n' ? finite_value(pair) : value(pair);
      }
    }
  }

  void read_bound(const Record& record) {
    const Record::Pair& pair = record.pairs[0];
    const auto found = column_ids_.find(pair.name);
    if (found == column_ids_.end()) {
      records_.fail(
          fmt::format("column {} is not in COLUMNS. Check its name, and that the bound "
                      "has its number.",
                      in_quotes(pair.name)));
    }
    ColumnDraft& column = columns_[found->second];
    const std::string type = keyword_form(record.code);
    if (type == "lo" || type == "li") {
      column.lower = value(pair);
    } else if (type == "up" || type == "ui") {
      column.upper = value(pair);
    } else if (type == "fx") {
      column.lower = column.upper = finite_value(pair);
    } else if (type == "fr" || type == "mi" || type == "pl") {
      if (type != "pl") column.lower = -kInfinity;
      if (type != "mi") column.upper = kInfinity;
    } else if (type == "bv") {
      column.lower = 0;
      column.upper = 1;
    } else {
      records_.fail(
          fmt::format("bound type {} is not supported. Use LO, UP, FX, FR, MI, PL, BV, "
                      "LI or UI.",
                      in_quotes(record.code)));
    }
    column.integer = column.integer || type == "li" || type == "ui" || type == "bv";
  }

  // A file may hold alternative right-hand sides, ranges or bounds, of which the first counts.
  bool in_first_set(const Record& record) {
    if (record.name.empty()) return true;
    const std::string_view first = first_sets_.emplace(record.section, record.name).first->second;
    if (record.name == first) return true;
    if (!std::exchange(skipped_sets_[record.section], true)) {
      model_.warnings.push_back(
          fmt::format("line {}: set {} is ignored; only {}, the first, is used", records_.line(),
                      in_quotes(record.name), in_quotes(first)));
    }
    return false;
  }

  static std::span<const Record::Pair> pairs_of(const Record& record) {
    const bool one = record.pairs[1].name.empty() && record.pairs[1].number.empty();
    return std::span(record.pairs).first(one ? 1 : 2);
  }

  DraftRow find_row(std::string_view name) const {
    const auto found = row_ids_.find(name);
    if (found == row_ids_.end()) {
      records_.fail(fmt::format("row {} is not in ROWS. Add it there.", in_quotes(name)));
    }
    return found->second;
  }

  double value(const Record::Pair& pair) const {
    const std::optional<double> number = parse_value(pair.number);
    if (!number) {
      records_.fail(fmt::format("{} needs a number such as -1.5e3, not {}.", in_quotes(pair.name),
                                in_quotes(pair.number)));
    }
    return *number;
  }

  double finite_value(const Record::Pair& pair) const {
    const double number = value(pair);
    if (std::isinf(number)) {
      records_.fail(fmt::format("{} is too large here. Keep below 1e20.", in_quotes(pair.number)));
    }
    return number;
  }

  [[nodiscard]] std::optional<DraftRow> find_objective() const {
    for (const DraftRow row : rows_.indices()) {
      if (rows_[row].type != 'n') continue;
      if (objective_name_.empty() || rows_[row].name == objective_name_) return row;
    }
    if (objective_name_.empty()) return std::nullopt;
    records_.fail(fmt::format("OBJNAME names {}, which is no N row.", in_quotes(objective_name_)));
  }

  Bounds column_bounds(const ColumnDraft& column) {
    if (column.integer && !column.lower && !column.upper) return {0, 1};
    if (!column.lower && column.upper && *column.upper < 0) {
      if (!std::exchange(freed_lower_bound_, true)) {
        model_.warnings.push_back(fmt::format(
            "a column such as {}, with only a negative upper bound, gets no lower bound",
            in_quotes(column.name)));
      }
      return {-kInfinity, *column.upper};
    }
    return {column.lower.value_or(0), column.upper.value_or(kInfinity)};
  }

  // Groups the coefficients by column, since a column's lines need not be together.
  void sort_coefficients() {
    if (!std::ranges::is_sorted(coefficients_, {}, &Coefficient::column)) {
      std::ranges::stable_sort(coefficients_, {}, &Coefficient::column);
    }
    IndexedVector<DraftRow, std::optional<ColumnIndex>> last_column(rows_.size());
    for (const auto& [column, row, number, line] : coefficients_) {
      if (std::exchange(last_column[row], column) != column) continue;
      throw Fault{line, fmt::format("column {} already has an entry in row {}. Keep one.",
                                    in_quotes(columns_[column].name), in_quotes(rows_[row].name))};
    }
  }

  void assemble() {
    sort_coefficients();
    Problem& problem = model_.problem;
    const std::optional<DraftRow> objective = find_objective();
    const double sense = model_.maximise ? -1 : 1;
    if (objective) problem.set_offset(-sense * rows_[*objective].side);
    IndexedVector<DraftRow, RowIndex> constraints(rows_.size());
    for (const DraftRow row : rows_.indices()) {
      if (rows_[row].type != 'n') constraints[row] = problem.add_row(rows_[row].bounds());
    }

    auto next = coefficients_.begin();
    std::vector<Entry> entries;
    for (const ColumnIndex column : columns_.indices()) {
      double cost = 0;
      entries.clear();
      for (; next != coefficients_.end() && next->column == column; ++next) {
        if (next->row == objective) cost = sense * next->value;
        if (rows_[next->row].type != 'n') entries.push_back({constraints[next->row], next->value});
      }
      problem.add_column(cost, column_bounds(columns_[column]), entries);
      if (columns_[column].integer) problem.set_integer(column);
      model_.column_names.add(std::string(columns_[column].name));
    }
  }

  RecordReader records_;
  MpsModel model_;
  IndexedVector<DraftRow, RowDraft> rows_;
  IndexedVector<ColumnIndex, ColumnDraft> columns_;
  std::unordered_map<std::string_view, DraftRow> row_ids_;
  std::unordered_map<std::string_view, ColumnIndex> column_ids_;
  std::vector<Coefficient> coefficients_;
  std::map<Section, std::string_view> first_sets_;
  std::map<Section, bool> skipped_sets_;
  std::string_view objective_name_;
  ColumnIndex column_;
  bool in_integers_ = false;
  bool freed_lower_bound_ = false;
};

void refuse_archive(std::string_view bytes, std::string_view source_name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kArchives{
      {{"\x1f\x8b", "gunzip"},
       {"BZh", "bunzip2"},
       {"\xfd\x37zXZ", "unxz"},
       {"PK\x03\x04", "unzip"}}};
  for (const auto& [signature, tool] : kArchives) {
    if (!bytes.starts_with(signature)) continue;
    throw InputError(
        fmt::format("{}: the file is compressed. Unpack it with {} first.", source_name, tool));
  }
}

}  // namespace
}  // namespace mps

// Nearly every fixed file is also a free one. The exceptions have spaces in names or blank fields,
// which make the free reading fail. If both fail, the one that got further is taken as meant.
MpsModel read_mps(std::string_view bytes, std::string_view source_name) {
  mps::refuse_archive(bytes, source_name);
  const std::string text = decode_text(bytes);
  if (trim(text).empty()) throw InputError(fmt::format("{}: the file is empty.", source_name));
  mps::Fault furthest;
  for (const mps::Layout layout : {mps::Layout::kFree, mps::Layout::kFixed}) {
    try {
      return mps::Parser(text, layout).parse();
    } catch (const mps::Fault& fault) {
      if (fault.line > furthest.line) furthest = fault;
    }
  }
  throw InputError(fmt::format("{}, line {}: {}", source_name, furthest.line, furthest.message),
                   fmt::format("line {}", furthest.line));
}

}  // namespace sortie::lp
