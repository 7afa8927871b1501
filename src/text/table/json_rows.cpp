// JSON records as rows: in a list, which may be wrapped in objects, or one after another.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "text/json.hpp"
#include "text/table/json_scanner.hpp"
#include "text/table/row_source.hpp"
#include "text/text.hpp"
#include "text/time_cell.hpp"

namespace sortie {
namespace {

bool is_json_object(const Json& value) { return value.kind() == Json::Kind::kObject; }
bool is_json_list(const Json& value) { return value.kind() == Json::Kind::kArray; }

// Where a file keeps its records, and what it says about them.
class JsonLayout {
 public:
  explicit JsonLayout(const TableFile& file) : name_(file.name), scanner_(file.open(), file.name) {
    std::vector<std::string> keys;
    survey(keys);
    // Of several documents each is a record, unless they are the pages of one list.
    if (scanner_.peek() && path && !path->empty() && !is_usual_wrapper(path->back())) path.reset();
    if (!error_.empty() && !path) {
      throw InputError(fmt::format("{}: this is a server's error, {}. Export the records again",
                                   name_, in_quotes(error_)));
    }
  }

  // The members that lead to the list. None if each document is a record.
  std::optional<std::vector<std::string>> path;
  std::vector<std::string> columns;  // For records that are lists.
  std::set<std::string> dates;       // The fields that ArcGIS gives in milliseconds.
  std::optional<int> projection;
  bool is_partial = false;

 private:
  static bool is_usual_wrapper(std::string_view key) {
    return key == "features" || key == "records" || key == "results" || key == "data";
  }

  void survey(std::vector<std::string>& keys) {
    constexpr std::size_t kDeepest = 8;
    const std::uint64_t start = scanner_.offset();
    if (scanner_.accept('[')) {
      const char first = scanner_.peek().value_or(' ');
      scanner_.pass(1);
      const std::string_view key = keys.empty() ? std::string_view("data") : keys.back();
      const bool has_records = first == '{' ||
                               (is_usual_wrapper(key) && (first == '[' || first == ']')) ||
                               (first == '[' && key != "coordinates" && key != "rings");
      const std::uint64_t size = key == "features" ? UINT64_MAX : scanner_.offset() - start;
      if (!has_records || size <= largest_) return;
      largest_ = size;
      path = keys;
    } else if (keys.size() < kDeepest && scanner_.accept('{')) {
      while (std::optional<std::string> key = scanner_.take_key()) {
        if (read_description(*key)) continue;
        keys.push_back(*std::move(key));
        survey(keys);
        keys.pop_back();
      }
    } else {
      scanner_.pass();
    }
  }

  bool read_description(std::string_view key) {
    const auto value = [&] { return parse_json(scanner_.take_value(), name_); };
    if (key == "fields" || key == "columns") {
      read_fields(value());
    } else if (key == "spatialReference" || key == "crs") {
      const Json system = value();
      const std::string code =
          system.member("wkid").text() + system.member("properties").member("name").text();
      const std::optional<double> number = parse_number(code.substr(code.rfind(':') + 1));
      if (number && *number > 0 && *number < 1e7) projection = static_cast<int>(*number);
    } else if (key == "exceededTransferLimit") {
      is_partial = value().text() == "true";
    } else if (key == "error") {
      error_ = value().member("message").text();
    } else {
      return false;
    }
    return true;
  }

  void read_fields(const Json& fields) {
    columns.clear();
    for (const Json& field : fields.items()) {
      const std::string& name = is_json_object(field) ? field.member("name").text() : field.text();
      columns.push_back(name.empty() ? field.member("id").text() : name);
      if (field.member("type").text() == "esriFieldTypeDate") dates.insert(name);
    }
  }

  std::string name_;
  JsonScanner scanner_;
  std::uint64_t largest_ = 0;
  std::string error_;
};

// Nested lists of positions, as well-known text has them.
void append_positions(const Json& list, std::string& text) {
  const std::vector<Json>& items = list.items();
  if (items.size() >= 2 && !is_json_list(items.front())) {
    text.append(items[0].text()).append(" ").append(items[1].text());
    return;
  }
  text += '(';
  for (const Json& item : items) {
    if (&item != items.data()) text += ", ";
    append_positions(item, text);
  }
  text += ')';
}

// GeoJSON's geometry, or ArcGIS's.
std::optional<std::string> geometry_text(const Json& value) {
  if (value.key() == "geometry" && !value.member("x").text().empty()) {
    return fmt::format("POINT ({} {})", value.member("x").text(), value.member("y").text());
  }
  const bool has_rings = is_json_list(value.member("rings"));
  const Json& positions = value.member(has_rings ? "rings" : "coordinates");
  const std::string type = has_rings ? "polygon" : keyword_form(value.member("type").text());
  if (!is_json_list(positions) || type.empty()) return std::nullopt;
  std::string text;
  append_positions(positions, text);
  if (type == "point") return "POINT (" + text + ")";
  if (type == "multipoint" && positions.items().size() == 1) return "POINT " + text;
  if (type == "polygon") return "POLYGON " + text;
  return (type == "multipolygon" ? "MULTIPOLYGON " : "LINESTRING ") + text;
}

class JsonRows : public RowSource {
 public:
  JsonRows(const TableFile& file, const TableOptions& options)
      : RowSource(file.name), options_(options), layout_(file), scanner_(file.open(), name) {
    is_ahead_ = read_row();
    if (!is_ahead_) throw InputError(name + ": the JSON has no records. Export them again");
  }

  bool next(std::vector<std::string_view>& cells) override {
    if (!std::exchange(is_ahead_, false) && !read_row()) return false;
    cells.clear();
    for (const std::string& cell : cells_) cells.push_back(trim(cell));
    return true;
  }

  [[nodiscard]] std::pair<std::string_view, std::size_t> place() const override {
    return {"record", records_};
  }

  void add_notes(TableNotes& notes) const override {
    if (layout_.projection) notes.projection = layout_.projection;
    if (scanner_.has_guessed_encoding())
      notes.assumptions.push_back(guessed_encoding_text(name, options_));
    if (!layout_.is_partial) return;
    notes.warnings.push_back(fmt::format(
        "{} says that the server had more records than it gave (exceededTransferLimit). Unless the "
        "other pages are given too, some are missing.",
        printable(name)));
  }

 private:
  static constexpr std::size_t kMostInner = 200;  // A longer list is not of units.

  // Moves into the list of the next document.
  bool open_list(const std::vector<std::string>& path) {
    if (!scanner_.peek()) return false;
    for (const std::string& wanted : path) {
      std::optional<std::string> key = scanner_.accept('{') ? scanner_.take_key() : std::nullopt;
      for (; key && *key != wanted; key = scanner_.take_key()) scanner_.pass();
      if (!key)
        scanner_.fail("this document is not laid out as the first is. Give it a file of its own");
    }
    if (!scanner_.accept('['))
      scanner_.fail("a list of records is expected. Check that it is the right file");
    return true;
  }

  bool find_record() {
    if (!layout_.path) return scanner_.peek().has_value();
    for (;; is_in_list_ = false) {
      if (!is_in_list_ && !(is_in_list_ = open_list(*layout_.path))) return false;
      if (!scanner_.accept(']')) return true;
      if (!layout_.path->empty()) scanner_.pass(layout_.path->size());
    }
  }

  bool read_record() {
    while (find_record()) {
      record_ = parse_json(scanner_.take_value(), fmt::format("{}: record {}", name, ++records_));
      if (record_.items().empty()) {
        if (!record_.text().empty())
          scanner_.fail("a record must be an object or a list. Check that it is the right file");
      } else if (is_json_list(record_) && layout_.columns.empty()) {
        for (const Json& title : record_.items()) layout_.columns.push_back(title.text());
      } else {
        return true;
      }
    }
    return false;
  }

  bool read_row() {
    if (inner_ == nullptr || ++inner_index_ == inner_->items().size()) {
      inner_ = nullptr;
      inner_index_ = 0;
      if (!read_record()) return false;
    }
    for (std::string& cell : cells_) cell.clear();
    if (is_json_object(record_)) {
      add_members(record_, "");
      return true;
    }
    for (std::size_t i = 0; i < std::min(record_.items().size(), layout_.columns.size()); ++i) {
      add(layout_.columns[i], record_.items()[i]);
    }
    return true;
  }

  void add_members(const Json& object, const std::string& prefix) {
    const bool is_record = &object == &record_;
    const bool is_feature = is_record && object.member("type").text() == "Feature";
    for (const Json& member : object.items()) {
      const std::string& key = member.key();
      if (is_feature && (key == "type" || key == "bbox")) continue;
      if (is_feature && key == "id" && !object.member("properties").member("id").text().empty())
        continue;
      if (is_record && is_json_object(member) &&
          (key == "properties" || key == "attributes" || key == "fields")) {
        add_members(member, "");
      } else {
        add(prefix + key, member);
      }
    }
  }

  void add(const std::string& title, const Json& value) {
    if (std::optional<std::string> geometry = geometry_text(value)) {
      cell(title) = *std::move(geometry);
    } else if (is_json_object(value)) {
      add_members(value, title + ".");
    } else if (!is_json_list(value)) {
      const auto time =
          layout_.dates.contains(title) ? parse_time_number(value.text()) : std::nullopt;
      cell(title) = time ? format_timestamp(*time) : value.text();
    } else if (!value.items().empty() && is_json_object(value.items().front())) {
      if (options_.gathers && inner_ == nullptr && value.items().size() <= kMostInner)
        inner_ = &value;
      add(title, value.items()[inner_ == &value ? inner_index_ : 0]);
    } else if (!value.items().empty()) {
      cell(title) = value.items().size() == 1 ? value.items().front().text() : value.one_line();
    }
  }

  std::string& cell(const std::string& title) {
    constexpr std::size_t kMostFields = 2000;
    const auto [entry, is_new] = columns_.try_emplace(title, header.size());
    if (!is_new) return cells_[entry->second];
    if (header.size() == kMostFields) {
      scanner_.fail(
          fmt::format("the records have over {} different fields. Give a list with an "
                      "object for each row",
                      kMostFields));
    }
    header.push_back(title);
    return cells_.emplace_back();
  }

  const TableOptions& options_;
  JsonLayout layout_;
  JsonScanner scanner_;
  bool is_in_list_ = false;
  bool is_ahead_ = false;  // The first row is read early, for its names.
  std::size_t records_ = 0;
  Json record_;
  const Json* inner_ = nullptr;  // The record's first list of records, such as its units.
  std::size_t inner_index_ = 0;
  std::map<std::string, std::size_t> columns_;
  std::vector<std::string> cells_;
};

}  // namespace

std::unique_ptr<RowSource> read_json_rows(const TableFile& file, const TableOptions& options) {
  return std::make_unique<JsonRows>(file, options);
}

}  // namespace sortie
