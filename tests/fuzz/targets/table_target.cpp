#include <cmath>
#include <sstream>

#include "formats/outline.hpp"
#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"
#include "text/table/table_reader.hpp"

namespace sortie::fuzz {
namespace {

void append_number(std::string& bytes, std::size_t number, int size) {
  for (int i = 0; i < size; ++i, number >>= 8U) bytes += static_cast<char>(number & 0xFFU);
}

std::uint32_t crc_of(std::string_view bytes) {
  std::uint32_t crc = UINT32_MAX;
  for (const char byte : bytes) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ (0xEDB88320U * (crc & 1U));
  }
  return ~crc;
}

// A workbook of the parts between form feeds. Checksums would stop nearly every change to a real
// one.
std::string packed_workbook(std::string_view parts) {
  std::string file;
  std::string directory;
  for (const std::string_view name : {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                      "xl/styles.xml", "xl/strings.xml", "xl/1.xml", "xl/2.xml"}) {
    const std::string_view content = take_part(parts);
    std::string fields(10, '\0');
    append_number(fields, crc_of(content), 4);
    append_number(fields, content.size(), 4);
    append_number(fields, content.size(), 4);
    append_number(fields, name.size(), 4);
    directory.append("PK\x01\x02  ").append(fields).append(10, '\0');
    append_number(directory, file.size(), 4);
    directory += name;
    file.append("PK\x03\x04").append(fields).append(name).append(content);
  }
  std::string end = "PK\x05\x06" + std::string(8, '\0');
  append_number(end, directory.size(), 4);
  append_number(end, file.size(), 6);
  return file + directory + end;
}

void require_sound_outline(std::string_view cell) {
  const std::optional<formats::Outline> outline = formats::Outline::parse(cell);
  if (!outline) return;
  require(std::isfinite(outline->area_km2()) && outline->area_km2() > 0, "an outline has an area");
  require(std::abs(outline->centre().lat) <= 90 && std::abs(outline->centre().lon) <= 180,
          "its centre is a position");
}

// The cells that are not blank, in order.
std::vector<std::string> read_cells(const std::vector<TableFile>& files,
                                    const TableOptions& options) {
  std::vector<std::string> cells;
  for (TableReader table(files, options); table.next_row();) {
    require(!table.place().empty(), "a row has a place");
    for (std::size_t column = 0; column < table.header().size(); ++column) {
      if (!table.cell(column).empty())
        require_sound_outline(cells.emplace_back(table.cell(column)));
    }
  }
  return cells;
}

}  // namespace

bool try_table(std::string_view bytes) {
  std::istringstream input(bytes.starts_with("<workbook") ? packed_workbook(bytes)
                                                          : std::string(bytes));
  const TableFile file = TableFile::in_memory(input, "table", SIZE_MAX);
  TableOptions options{.likeness = [](auto cells) { return cells.size(); },
                       .max_bytes = 1U << 16U,
                       .gathers = pick(bytes, 4) > 0};
  if (pick(bytes, 7) == 0) options.code_page = find_code_page("cp1251", "--encoding");
  std::vector<std::string> once;
  if (!accepts([&] { once = read_cells({file}, options); })) return false;
  require(read_cells({file, file}, options).size() >= 2 * once.size(),
          "a file that is given twice gives its cells twice");
  return true;
}

}  // namespace sortie::fuzz
