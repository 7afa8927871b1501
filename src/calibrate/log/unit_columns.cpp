#include "calibrate/log/unit_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "calibrate/log/call_identity.hpp"
#include "calibrate/log/label_columns.hpp"
#include "calibrate/names.hpp"
#include "formats/limits.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// The higher the better, and 0 for a column that will not do.
int rank_as_unit_type(const SampledColumn& column) {
  constexpr std::size_t kMostValues = 60;
  const ColumnName& name = column.name;
  // "First Unit Type" is about the call, and is the same in all its rows.
  if (!formats::is_named_for_unit(name) ||
      name.has({"first", "primary", "request", "dispos", "status"}) || !column.is_mostly_filled() ||
      column.distinct() > kMostValues) {
    return 0;
  }
  if (formats::is_named_for_kind(name)) return name.has({"id", "code"}) ? 2 : 3;
  return name.has({"class", "categ", "role"}) ? 1 : 0;
}

// Nothing else may be in the name, since "Number of Units" and "Unit Sequence" name no unit.
bool is_named_for_unit_id(std::string_view name) {
  constexpr auto kNouns = std::to_array<std::string_view>(
      {"unit",          "vehicle",        "apparatus", "ambulance", "resource",    "squad",
       "callsign",      "vehicule",       "engin",     "fahrzeug",  "funkrufname", "rufname",
       "einsatzmittel", "rettungsmittel", "unidad",    "unidade",   "vehiculo",    "ambulancia",
       "recurso",       "veiculo",        "viatura",   "mezzo",     "ambulanza",   "voertuig",
       "eenheid",       "бригада"});
  constexpr auto kOthers = std::to_array<std::string_view>(
      {"", "id", "no", "nr", "number", "nummer", "name", "code", "codigo", "callsign", "ems",
       "emergency", "radio", "responding"});
  return std::ranges::any_of(kNouns, [&](std::string_view noun) {
    const std::size_t at = name.find(noun);
    return at != std::string_view::npos && std::ranges::count(kOthers, name.substr(0, at)) > 0 &&
           std::ranges::count(kOthers, name.substr(at + noun.size())) > 0;
  });
}

// Only a column that is left blank for some units tells them apart.
bool holds_hospitals(const SampledColumn& column) {
  return formats::is_named_for_hospital(column.name) &&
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
    if (column.is_mostly_filled() && (id_ == nullptr || column.distinct() > id_->distinct())) {
      id_ = &column;
    }
  }
  if (options.destination && type_ != nullptr) {
    hospital_ = is_declined(options.destination)
                    ? nullptr
                    : sample.named_list("--destination", *options.destination).front();
  }
  if (options.unit_id)
    id_ = is_declined(options.unit_id) ? nullptr : &sample.named("--unit-id", *options.unit_id);
}

void UnitColumns::note(LogAccount& account) const {
  if (id_ != nullptr) account.columns.emplace_back("unit", id_->title);
  if (type_ != nullptr) account.columns.emplace_back("unit_type", type_->title);
  if (hospital_ != nullptr) account.columns.emplace_back("hospital", hospital_->title);
}

void UnitColumns::read(const TableReader& row, const ObservedVisit& visit, std::uint32_t call_row,
                       LoggedUnits& units) {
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
  units.sent.push_back({visit, type, static_cast<std::uint32_t>(identity), call_row,
                        hospital_ != nullptr && !is_missing(row.cell(hospital_->index))});
}

LoggedUnitTypeIndex UnitColumns::read_type(const TableReader& row, LoggedUnits& units) {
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
