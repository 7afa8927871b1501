#include "formats/list_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/column_words.hpp"
#include "formats/file_opener.hpp"
#include "formats/limits.hpp"
#include "text/table/table_reader.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

using ListColumn = ListTable::Column;

bool is_named_for_name(const ColumnName& name) {
  return name.has({"name", "nom", "nombre", "nome", "naam", "navn", "namn", "nimi", "nazwa",
                   "nazev", "bezeichnung", "denomina", "label", "libelle", "title", "назва",
                   "наименов", "名称"});
}

bool is_named_for_code(const ColumnName& name) {
  return is_named_for_number(name) ||
         name.has({"code", "cod", "codigo", "codice", "callsign", "rufname"});
}

template <typename Test>
bool holds_mostly(const ListColumn& column, const Test& test) {
  const auto passes = [&](const std::string& cell) { return !cell.empty() && test(cell); };
  return 2 * static_cast<std::size_t>(std::ranges::count_if(column.cells, passes)) >
         column.filled();
}

bool holds_degrees(const ListColumn& column) {
  return holds_mostly(column, [](std::string_view cell) {
    return std::abs(parse_coordinate(cell).value_or(999)) <= 180;
  });
}

bool holds_shapes(const ListColumn& column) {
  const auto first =
      std::ranges::find_if(column.cells, [](const auto& cell) { return !cell.empty(); });
  return first != column.cells.end() &&
         keyword_form(first->substr(0, 30)).find("polygon") != std::string::npos &&
         first->find("((") != std::string::npos;
}

bool holds_points(const ListColumn& column) {
  return holds_shapes(column) || holds_mostly(column, parse_point);
}

bool holds_measures(const ListColumn& column) {
  return holds_points(column) || holds_mostly(column, [](std::string_view cell) {
           return parse_coordinate(cell) && cell.find_first_of(".,") != std::string_view::npos;
         });
}

TableOptions list_options(const ListFile& file, const ListKind& kind) {
  // A title may have a telling word too, but only a header has several.
  const auto likeness = [&](std::span<const std::string_view> cells) {
    std::size_t score = 0;
    std::size_t filled = 0;
    for (const std::string_view cell : cells) {
      if (parse_decimal(cell) || parse_point(cell)) return std::size_t{0};
      const ColumnName name(cell.substr(0, 80));
      filled += cell.empty() ? 0U : 1U;
      if (std::ranges::any_of(cell, is_digit)) continue;
      const bool is_named = std::ranges::any_of(
          file.columns, [&](const auto& named) { return same_keyword(named.second, cell); });
      if (is_named || axis_named(name) != Axis::kNone) score += 4;
      if (is_named_for_name(name) || is_named_for_code(name) ||
          name.has({"type", "home", "geom", "location"}))
        score += 2;
      if (kind.is_named(name)) ++score;
    }
    return filled < 2 ? std::min<std::size_t>(score, 1) : score + 2;
  };
  return {
      .likeness = likeness,
      .max_bytes = 8 * limits::kListBytes,
      .code_page = file.code_page,
      .sheet = file.sheet,
      .sheet_flag = fmt::format("--sheet {}=", kind.flag),
      .is_likely_sheet = [&](std::string_view sheet) { return kind.is_named(ColumnName(sheet)); }};
}

}  // namespace

std::size_t ListColumn::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

std::size_t ListColumn::distinct() const {
  std::set<std::string_view> values(cells.begin(), cells.end());
  return values.size() - values.count("");
}

ListTable::ListTable(const ListFile& file, const ListKind& kind,
                     std::vector<std::string>& assumptions)
    : file_(file), kind_(kind), assumptions_(assumptions) {
  TableReader table({TableFile::in_memory(*open_from_disk("list", file.path), path_text(file.path),
                                          limits::kListBytes)},
                    list_options(file, kind));
  name_ = table.source_name();
  if (table.header().empty()) table.fail("the file is empty. It needs its column names, and a row");
  for (std::size_t bytes = 0; table.next_row();) {
    if (size() == kind.most_rows)
      table.fail(fmt::format("more than the limit of {} rows. List fewer", size()));
    if (table.header().size() > limits::kLogColumns) {
      table.fail(fmt::format("over the limit of {} columns. Export fewer", limits::kLogColumns));
    }
    for (std::size_t i = 0; i < table.header().size(); ++i) {
      const std::string& title = table.header()[i];
      if (i == columns_.size())
        columns_.push_back({title, ColumnName(title), std::vector<std::string>(size())});
      const std::string cell = in_plain_characters(table.cell(i));
      columns_[i].cells.emplace_back(is_missing(cell) ? "" : without_zero_fraction(trim(cell)));
      check_size(bytes += cell.size() + sizeof(std::string), 4 * limits::kListBytes, name_);
    }
    places_.push_back(table.place());
  }
  if (size() == 0)
    throw InputError(name_ + ": there are no rows below the header. List at least one");
  if (std::ranges::count_if(table.header(), [](const std::string& title) {
        return title.find_first_of(".,") != std::string::npos && parse_decimal(title);
      }) >= 2) {
    throw InputError(
        name_ + ": the first row is a place, not a header. Put a row of column names above it");
  }
  for (const auto* notes : {&table.notes().assumptions, &table.notes().warnings}) {
    assumptions.insert(assumptions.end(), notes->begin(), notes->end());
  }
}

std::string ListTable::flag_for(std::string_view field) const {
  return fmt::format("--column {}.{}=COLUMN", kind_.flag, field);
}

const ListColumn* ListTable::choose(std::string_view field,
                                    const std::function<int(const Column&)>& rank) const {
  const auto named = file_.columns.find(field);
  if (named == file_.columns.end()) {
    const Column& best = *std::ranges::max_element(columns_, {}, rank);
    return rank(best) > 0 ? &best : nullptr;
  }
  const std::string& wanted = named->second;
  std::vector<std::string> titles;
  for (const Column& column : columns_) {
    if (column.name.joined() == ColumnName(wanted).joined()) return &column;
    titles.push_back(column.title);
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (wanted == std::to_string(i + 1)) return &columns_[i];
  }
  if (same_keyword(wanted, "none")) return nullptr;
  throw InputError(
      fmt::format("{}: --column {}.{} names {}, but there is no such column. {}", name_, kind_.flag,
                  field, in_quotes(wanted), name_hint(wanted, titles)),
      "--column");
}

const ListColumn* ListTable::name_column() const {
  return choose("name", [&](const Column& column) {
    if (!is_named_for_name(column.name) || is_named_for_address(column.name)) return 0;
    return kind_.is_named(column.name) || column.name.joined() == "name" ? 2 : 1;
  });
}

// What the agency calls it counts for more than a row's number, even if it has a gap or a repeat.
int ListTable::rank_as_id(const Column& column) const {
  const ColumnName& name = column.name;
  if (name.joined() == "id" && column.filled() > 0) return 100;
  if (3 * column.distinct() < size() || axis_named(name) != Axis::kNone || holds_measures(column) ||
      name.has({"type", "class", "level", "capac", "bays", "beds", "radius", "home", "of"})) {
    return 0;
  }
  const bool is_sound = column.distinct() == size();
  if (is_named_for_address(name)) return 0;
  if (is_named_for_row(name) && !kind_.is_named(name)) return is_sound ? 2 : 0;
  const bool is_brief = name.joined().size() <= 6;
  int by_name = 0;
  if (kind_.is_named(name))
    by_name = is_named_for_code(name) ? 7 : (is_named_for_name(name) ? 4 : 6);
  else if (is_named_for_code(name) && is_brief)
    by_name = 5;
  else if (is_named_for_name(name))
    by_name = is_brief ? 4 : 3;
  if (by_name == 0)
    return is_sound && holds_mostly(column,
                                    [](std::string_view cell) {
                                      return cell.size() < 60 && !parse_number(cell);
                                    })
               ? 1
               : 0;
  return is_sound ? 10 + by_name : by_name;
}

bool ListTable::repeats(std::size_t row, std::size_t earlier) const {
  return std::ranges::all_of(columns_, [&](const Column& column) {
    return column.cells[row] == column.cells[earlier] || is_named_for_row(column.name);
  });
}

std::vector<std::optional<std::string>> ListTable::ids() {
  const Column* column = id_column_ =
      choose("id", [&](const Column& each) { return rank_as_id(each); });
  const std::vector<std::string> written =
      column != nullptr ? column->cells : std::vector<std::string>(size());
  std::map<std::string, std::size_t> first_rows;
  for (std::size_t row = 0; row < size(); ++row) first_rows.try_emplace(written[row], row);
  std::vector<std::optional<std::string>> ids(size());
  std::vector<std::string> made;
  std::vector<std::size_t> last_numbers(size());  // By the first row with the same cell.
  for (std::size_t row = 0; row < size(); ++row) {
    const std::size_t first = first_rows[written[row]];
    if (!written[row].empty() && first == row) {
      ids[row] = field(row, *column).id();
      continue;
    }
    if (first != row && repeats(row, first)) {
      assumptions_.push_back(fmt::format("{}: {} repeats {}, and is left out.", printable(name_),
                                         places_[row], places_[first]));
      continue;
    }
    if (!written[row].empty() && column->name.joined() == "id") {
      fail(row, fmt::format("{} is listed twice. List each once, or name another column with {}",
                            in_quotes(written[row]), flag_for("id")));
    }
    const bool is_blank = written[row].empty();
    const std::string stem = is_blank ? std::string(kind_.id_prefix) : written[row] + "_";
    std::size_t& number = last_numbers[first];
    number = is_blank ? std::max(number, row + 1) : std::max<std::size_t>(number, 2);
    while (!first_rows.try_emplace(stem + std::to_string(number), row).second) ++number;
    made.push_back(*(ids[row] = stem + std::to_string(number)));
  }
  if (column == nullptr) {
    assumptions_.push_back(
        fmt::format("No column of {} holds ids, so they are {}1 and so on. {} names one.",
                    printable(name_), kind_.id_prefix, flag_for("id")));
  } else if (column->name.joined() != "id" || !made.empty()) {
    assumptions_.push_back(fmt::format(
        "The ids in {} are those of the column {}{}. {} names another.", printable(name_),
        in_quotes(column->title),
        made.empty() ? ""
                     : fmt::format(", with {} made up for blanks or repeats, such as {}",
                                   made.size(), in_quotes(made.front())),
        flag_for("id")));
  }
  return ids;
}

// Two columns, or one and a null. Degrees are preferred to metres, and an area to its middle.
std::pair<const ListColumn*, const ListColumn*> ListTable::position_columns() const {
  const auto axis_column = [&](std::string_view field, Axis in_degrees, Axis in_any_unit) {
    return choose(field, [&](const Column& column) {
      const Axis axis = axis_named(column.name);
      if (axis != in_degrees && axis != in_any_unit) return 0;
      return 1 + (holds_degrees(column) ? 4 : 0) + (axis == in_degrees ? 2 : 0) +
             (column.name.joined().size() <= 9 ? 1 : 0);
    });
  };
  const Column* lat = axis_column("lat", Axis::kLatitude, Axis::kY);
  const Column* lon = axis_column("lon", Axis::kLongitude, Axis::kX);
  const Column* both = choose("location", [](const Column& column) {
    if (holds_points(column)) return holds_shapes(column) ? 3 : 2;
    return column.name.has({"geom", "position", "coordinates"}) &&
                   axis_named(column.name) == Axis::kNone
               ? 1
               : 0;
  });
  const bool has_pair = lat != nullptr && lon != nullptr;
  if (has_pair &&
      (file_.columns.contains("lat") || file_.columns.contains("lon") || both == nullptr))
    return {lat, lon};
  if (both == nullptr) refuse_without_position();
  const bool is_better =
      !has_pair || file_.columns.contains("location") || holds_shapes(*both) ||
      (holds_points(*both) && (!holds_degrees(*lat) || both->filled() > lat->filled()));
  return is_better ? std::pair<const Column*, const Column*>(both, nullptr) : std::pair(lat, lon);
}

void ListTable::refuse_without_position() const {
  constexpr std::size_t kMostListed = 20;
  std::string titles;
  for (std::size_t i = 0; i < std::min(columns_.size(), kMostListed); ++i) {
    titles += (i > 0 ? ", " : "") + in_quotes(columns_[i].title);
  }
  throw InputError(
      fmt::format(
          "{}: there is no column \"lat\" and \"lon\" among {}. Name them with {} and {}, or one "
          "that holds both with {}. Addresses must be geocoded first",
          name_, titles, flag_for("lat"), flag_for("lon"), flag_for("location")),
      "--column");
}

// In degrees, or else Web Mercator metres. A wrong guess lands far from the calls, and is refused.
std::vector<ListTable::Place> ListTable::places() {
  constexpr double kFewestMetres = 1e4;
  const auto [north, east] = position_columns();
  std::vector<Place> places;
  for (std::size_t row = 0; row < size(); ++row) {
    const std::string& cell = north->cells[row];
    if (std::optional<Outline> outline = east == nullptr ? Outline::parse(cell) : std::nullopt) {
      places.push_back({outline->centre(), std::move(outline)});
      continue;
    }
    std::optional<WrittenPoint> point = east == nullptr ? parse_point(cell) : std::nullopt;
    const std::optional<double> y = parse_coordinate(cell);
    const std::optional<double> x =
        east != nullptr ? parse_coordinate(east->cells[row]) : std::nullopt;
    if (x && y) point = {*y, *x};
    if (!point) {
      const Column& faulty = y && east != nullptr ? *east : *north;
      fail(row,
           fmt::format("{} holds {}, which is no position. Give it in degrees, or remove the row",
                       in_quotes(faulty.title),
                       faulty.cells[row].empty() ? "nothing" : in_quotes(faulty.cells[row])));
    }
    const std::optional<Coordinates> projected = to_degrees(*point, CoordinateSystem::kMercator);
    const bool is_metres =
        std::max(std::abs(point->north), std::abs(point->east)) > kFewestMetres &&
        std::min(std::abs(point->north), std::abs(point->east)) > 180;
    const Json record = Json::object({{"lat", point->north}, {"lon", point->east}});
    places.push_back(
        {projected && is_metres ? *projected : read_coordinates(Field(record, name_, places_[row])),
         {}});
  }
  return places;
}

Field ListTable::field(std::size_t row, const Column& column) {
  return {values_.emplace_back(column.cells[row]), name_,
          fmt::format("{}: {}", places_[row], printable(column.title))};
}

void ListTable::fail(std::size_t row, std::string_view problem) const {
  throw InputError(fmt::format("{}: {}: {}", name_, places_[row], problem), places_[row]);
}

}  // namespace sortie::formats
