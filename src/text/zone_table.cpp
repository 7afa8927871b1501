#include "text/zone_table.hpp"

#include "text/packed_file.hpp"
#include "text/text.hpp"

namespace sortie {

std::span<const PackedFile> packed_zones();

namespace {

// A line is "NAMES|RULE|HISTORY". The history gives each era's offset and length in minutes, and
// the first era counts from 1970.
std::string_view zone_lines() {
  static const std::string kLines = [] {
    const std::string file = packed_zones().front().content();
    const std::size_t last_comment = file.rfind("\n#");
    return file.substr(file.find('\n', last_comment + 1) + 1);
  }();
  return kLines;
}

// Consumes the text up to and including the separator, or all of it.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(taken.size() < text.size() ? taken.size() + 1 : taken.size());
  return taken;
}

std::vector<ListedZone::Era> read_eras(std::string_view text) {
  const auto take_minutes = [&] {
    return std::chrono::minutes(static_cast<int>(parse_number(take_until(text, ' ')).value_or(0)));
  };
  std::vector<ListedZone::Era> eras;
  for (std::chrono::seconds end{}; !text.empty();) {
    const std::chrono::seconds offset = take_minutes();
    end += take_minutes();
    eras.push_back({offset, end});
  }
  return eras;
}

}  // namespace

std::optional<ListedZone> find_listed_zone(std::string_view name) {
  for (std::string_view lines = zone_lines(); !lines.empty();) {
    std::string_view row = take_until(lines, '\n');
    for (std::string_view names = take_until(row, '|'); !names.empty();) {
      const std::string_view listed = take_until(names, ' ');
      if (!same_keyword(listed, name)) continue;
      const std::string_view rule = take_until(row, '|');
      return ListedZone{listed, read_eras(row), rule};
    }
  }
  return std::nullopt;
}

std::vector<std::string> listed_zone_names() {
  std::vector<std::string> all;
  for (std::string_view lines = zone_lines(); !lines.empty();) {
    std::string_view row = take_until(lines, '\n');
    for (std::string_view names = take_until(row, '|'); !names.empty();) {
      all.emplace_back(take_until(names, ' '));
    }
  }
  return all;
}

}  // namespace sortie
