#include "formats/record_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "formats/position_cell.hpp"
#include "text/column_name.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

std::vector<TableColumn> position_table_columns() {
  constexpr auto kCoordinate = TableColumn::Kind::kCoordinate;
  return {{"lat", {"lat", "latitude", "y", "pointy", "ycoord"}, kCoordinate},
          {"lon", {"lon", "longitude", "lng", "long", "x", "pointx", "xcoord"}, kCoordinate},
          {"location", {"location", "position", "point", "coordinates", "geometry", "thegeom"}}};
}

template <typename Titles>
std::vector<std::string> joined_names(const Titles& titles) {
  std::vector<std::string> names;
  names.reserve(titles.size());
  for (const std::string_view title : titles) names.push_back(ColumnName(title).joined());
  return names;
}

std::optional<std::size_t> locate_column(const CsvReader& csv, const TableColumn& column) {
  const std::vector<std::string> names = joined_names(csv.header());
  for (const std::string_view name : column.names) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) continue;
    const auto index = static_cast<std::size_t>(found - names.begin());
    if (std::ranges::count(names, name) > 1) {
      csv.fail(fmt::format("two columns are named {}. Keep one", in_quotes(csv.header()[index])));
    }
    return index;
  }
  return std::nullopt;
}

// The one column with a name such as "Station Latitude" or "Lat (deg)".
std::optional<std::size_t> sole_axis_column(const std::vector<std::string>& header,
                                            std::string_view axis) {
  const auto names_axis = [&](const std::string& title) {
    const ColumnName name(title);
    const bool is_lat = name.has({"lat", "latit"});
    return is_lat != name.has({"lon", "lng", "long"}) && is_lat == (axis == "lat");
  };
  if (std::ranges::count_if(header, names_axis) != 1) return std::nullopt;
  return static_cast<std::size_t>(std::ranges::find_if(header, names_axis) - header.begin());
}

}  // namespace

RecordTable::RecordTable(std::istream& input, std::string name, std::vector<TableColumn> columns,
                         Limit limit, Position position)
    : name_(std::move(name)) {
  std::ranges::move(position_table_columns(), std::back_inserter(columns));
  const auto likeness = [&](std::span<const std::string_view> cells) {
    const std::vector<std::string> names = joined_names(cells);
    return static_cast<std::size_t>(std::ranges::count_if(columns, [&](const TableColumn& column) {
      return std::ranges::find_first_of(names, column.names) != names.end();
    }));
  };
  CsvReader csv(input, name_, likeness, limit.bytes);
  header_ = csv.header();
  if (header_.empty()) csv.fail("the file is empty. Even with no rows, it needs its column names");
  const std::vector<std::size_t> indices = locate(csv, std::move(columns), position);
  while (csv.next_row()) {
    Row& row = rows_.emplace_back(Row{csv.line(), {}});
    for (const std::size_t index : indices) {
      const std::string cell = in_plain_characters(csv.cell(index));
      row.cells.emplace_back(is_missing(cell) ? "" : without_zero_fraction(cell));
    }
    if (rows_.size() > limit.rows) {
      csv.fail(fmt::format("more than the limit of {} rows. List fewer", limit.rows));
    }
  }
  encoding_doubt_ = csv.encoding_doubt();
}

bool RecordTable::has(std::string_view member) const {
  return std::ranges::find(columns_, member, &TableColumn::member) != columns_.end();
}

std::vector<std::size_t> RecordTable::locate(const CsvReader& csv, std::vector<TableColumn> columns,
                                             Position position) {
  std::vector<std::size_t> indices;
  for (TableColumn& column : columns) {
    const bool is_axis = column.member == "lat" || column.member == "lon";
    const bool needs_axis = is_axis && position == Position::kRequired;
    std::optional<std::size_t> index = locate_column(csv, column);
    if (!index && needs_axis) index = sole_axis_column(header_, column.member);
    const bool has_points = needs_axis && !has("lat") && locate_column(csv, columns.back());
    if (!index && (column.kind == TableColumn::Kind::kRequired || (needs_axis && !has_points))) {
      refuse_without(column);
    }
    if (!index) continue;
    indices.push_back(*index);
    columns_.push_back(std::move(column));
  }
  return indices;
}

void RecordTable::visit_times(const std::function<void(std::string&)>& edit,
                              TableColumn::Kind kind) {
  for (Row& row : rows_) {
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].kind == kind && !row.cells[i].empty()) edit(row.cells[i]);
    }
  }
}

std::vector<Field> RecordTable::records() {
  records_.clear();
  records_.reserve(rows_.size());
  std::vector<Field> fields;
  for (const Row& row : rows_) {
    fields.emplace_back(records_.emplace_back(record_of(row)), name_,
                        fmt::format("line {}", row.line));
  }
  return fields;
}

Json RecordTable::record_of(const Row& row) const {
  Json record = Json::object();
  std::map<std::string_view, Json> parts{{"job", Json::object()}};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const std::string_view member = columns_[i].member;
    const std::string& cell = row.cells[i];
    if (cell.empty()) continue;
    if (member == "location" && !has("lat")) {
      const std::optional<WrittenPoint> point = parse_point(cell);
      record.add("lat", point ? Json(point->north) : Json(cell));
      record.add("lon", point ? Json(point->east) : Json(cell));
      continue;
    }
    const std::optional<double> number =
        columns_[i].kind == TableColumn::Kind::kCoordinate ? parse_coordinate(cell) : std::nullopt;
    const std::size_t dot = member.find('.');
    Json& owner = dot == std::string_view::npos
                      ? record
                      : parts.try_emplace(member.substr(0, dot), Json::object()).first->second;
    owner.add(member.substr(dot + 1), number ? Json(*number) : Json(cell));
  }
  for (auto& [name, part] : parts) record.add(name, std::move(part));
  return record;
}

void RecordTable::refuse_without(const TableColumn& column) const {
  constexpr std::size_t kMostListed = 20;
  std::vector<std::string> titles;
  for (const std::string& title : header_) {
    if (titles.size() < kMostListed) titles.push_back(in_quotes(title));
  }
  throw InputError(fmt::format("{}: there is no column \"{}\" among {}. Add it, or rename one",
                               name_, column.member, fmt::join(titles, ", ")));
}

}  // namespace sortie::formats
