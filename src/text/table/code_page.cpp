#include "text/table/code_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sortie/error.hpp"
#include "text/column_name.hpp"
#include "text/encoding.hpp"
#include "text/text.hpp"

namespace sortie {
namespace {

constexpr auto kCodePages = std::to_array<CodePage>({
#include "text/table/code_pages.inc"
});

// "1251" for "Windows-1251" and "cp1251", and "88592" for "ISO 8859-2" and "latin2".
std::string page_key(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kAliases{
      {{"latin1", "88591"},
       {"latin2", "88592"},
       {"latin4", "88594"},
       {"latin5", "88599"},
       {"latin7", "885913"},
       {"latin9", "885915"},
       {"macroman", "macintosh"},
       {"tis620", "874"}}};
  std::string key = ColumnName(name).joined();
  for (const auto& [alias, meant] : kAliases) {
    if (key == alias) return std::string(meant);
  }
  for (const std::string_view prefix : {"windows", "win", "cp", "ibm", "dos", "iso"}) {
    if (key.starts_with(prefix)) return key.substr(prefix.size());
  }
  return key;
}

bool is_beyond_ascii(char c) { return static_cast<unsigned char>(c) >= 0x80; }

// The piece may end within a character.
bool is_unicode(std::string_view piece) {
  if (piece.starts_with("\xFF\xFE") || piece.starts_with("\xFE\xFF")) return true;
  for (int cut = 0; cut < 4 && std::ranges::any_of(piece, is_beyond_ascii); ++cut) {
    if (is_utf8(piece)) return true;
    piece.remove_suffix(1);
  }
  return false;
}

}  // namespace

std::optional<CodePage> find_code_page(std::string_view name, std::string_view flag) {
  const std::string key = page_key(name);
  if (key.starts_with("utf8") || key.starts_with("utf16") || key == "ascii") return std::nullopt;
  std::string names;
  for (const CodePage& page : kCodePages) {
    if (page_key(page.name) == key) return page;
    names.append(", ").append(page.name);
  }
  throw InputError(fmt::format("{}: Sortie cannot read {}. Save the file as UTF-8, as `iconv -t "
                               "UTF-8 -f` and that name does. It reads UTF-8, UTF-16{}",
                               flag, in_quotes(name), names),
                   std::string(flag));
}

SharedStream in_utf8(SharedStream input, const CodePage& page) {
  std::array<std::string, 128> characters;
  for (std::size_t i = 0; i < characters.size(); ++i) {
    const char16_t code = page.upper_half[i];
    characters[i] = decode_text(std::string{'\xFE', '\xFF', static_cast<char>(code >> 8U),
                                            static_cast<char>(code & 0xFFU)});
  }
  return stream_of_pieces([input = std::move(input), characters,
                           converts = std::optional<bool>()](std::string& text) mutable {
    const std::string piece = read_piece(*input);
    if (!converts && std::ranges::any_of(piece, is_beyond_ascii)) converts = !is_unicode(piece);
    if (converts != true) return !(text = piece).empty();
    for (const char c : piece) {
      is_beyond_ascii(c) ? text += characters[static_cast<unsigned char>(c) - 0x80U] : text += c;
    }
    return !piece.empty();
  });
}

}  // namespace sortie
