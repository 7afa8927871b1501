#include "calibrate/log/unit_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "calibrate/log/label_columns.hpp"
#include "calibrate/names.hpp"
#include "formats/limits.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

bool is_mostly_filled(const SampledColumn& column) {
  return 2 * column.filled() > column.cells.size();
}

// The higher the better, and 0 for a column that will not do.
int rank_as_unit_type(const SampledColumn& column) {
  constexpr std::size_t kMostValues = 60;
  const ColumnName& name = column.name;
  // "First Unit Type" is about the call, and is the same in all its rows.
  if (!is_named_for_unit(name) || name.has({"first", "primary", "request", "dispos", "status"}) ||
      !is_mostly_filled(column) || column.distinct() > kMostValues) {
    return 0;
  }
  if (name.has({"type", "typ", "tipo", "kind"})) return name.has({"id", "code"}) ? 2 : 3;
  return name.has({"class", "categ", "role"}) ? 1 : 0;
}

// The whole name must fit, since "Number of Units" and "Unit Sequence" name no unit.
bool is_named_for_unit_id(std::string_view name) {
  constexpr std::array<std::string_view, 7> kNouns{"unit",     "vehicle", "apparatus", "ambulance",
                                                   "resource", "squad",   "callsign"};
  constexpr std::array<std::string_view, 7> kEndings{"",     "id",   "no",      "number",
                                                     "name", "code", "callsign"};
  return std::ranges::any_of(kNouns, [&](std::string_view noun) {
    return name.starts_with(noun) && std::ranges::count(kEndings, name.substr(noun.size())) > 0;
  });
}

// Only a column that is left blank for some units tells them apart.
bool holds_hospitals(const SampledColumn& column) {
  return column.name.has({"hosp", "destin", "facility"}) &&
         column.count([](std::string_view cell) { return is_letter(cell.front()); }) > 0 &&
         column.filled() < column.cells.size();
}

}  // namespace

UnitColumns::UnitColumns(const LogSample& sample, const LogOptions& options) {
  if (!is_declined(options.unit_type)) {
    const SampledColumn& chosen =
        options.unit_type ? sample.named("--unit-type", *options.unit_type)
                          : *std::ranges::max_element(sample.columns(), {}, rank_as_unit_type);
    if (options.unit_type || rank_as_unit_type(chosen) > 0) type_ = &chosen;
  }
  for (const SampledColumn& column : sample.columns()) {
    if (type_ != nullptr && hospital_ == nullptr && holds_hospitals(column)) hospital_ = &column;
    if (&column == type_ || !is_named_for_unit_id(column.name.joined())) continue;
    if (is_mostly_filled(column) && (id_ == nullptr || column.distinct() > id_->distinct())) {
      id_ = &column;
    }
  }
  if (options.unit_id)
    id_ = is_declined(options.unit_id) ? nullptr : &sample.named("--unit-id", *options.unit_id);
}

void UnitColumns::note(LogAccount& account) const {
  if (id_ != nullptr) account.columns.emplace_back("unit", id_->title);
  if (type_ != nullptr) account.columns.emplace_back("unit_type", type_->title);
  if (hospital_ != nullptr) account.columns.emplace_back("hospital", hospital_->title);
}

void UnitColumns::read(const CsvReader& row, const ObservedVisit& visit, LoggedUnits& units) {
  const LoggedUnitTypeIndex type = read_type(row, units);
  const std::string_view written = id_ != nullptr ? row.cell(id_->index) : "";
  std::size_t identity = 0;
  if (is_missing(written)) {
    identity = hash_of_cells(row);
  } else {
    std::string id = code_form(without_zero_fraction(written));
    identity = std::hash<std::string>()(id);
    if (units.type_by_id.size() < LoggedUnits::kMostIds) units.type_by_id[std::move(id)] = type;
  }
  units.sent.push_back({visit, type, static_cast<std::uint32_t>(identity),
                        static_cast<std::uint32_t>(units.sent.size()),
                        hospital_ != nullptr && !is_missing(row.cell(hospital_->index))});
}

LoggedUnitTypeIndex UnitColumns::read_type(const CsvReader& row, LoggedUnits& units) {
  std::string_view value = without_zero_fraction(row.cell(type_->index));
  if (is_missing(value)) value = "(blank)";
  const auto [entry, is_new] = types_.try_emplace(code_form(value), units.types.size());
  if (is_new &&
      units.types.add(usable_id(in_plain_characters(value))).value() == limits::kUnitTypes) {
    row.fail(
        fmt::format("the column {} has over {} different values, too many for unit types. Name "
                    "another with --unit-type, or give --unit-type none",
                    in_quotes(type_->title), limits::kUnitTypes));
  }
  return entry->second;
}

}  // namespace sortie::calibrate
