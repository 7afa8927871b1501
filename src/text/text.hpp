#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace sortie {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Without the spaces, no-break spaces, tabs and line ends around it.
std::string_view trim(std::string_view text);

// In lower case, with "_" for spaces and hyphens: the form in which keywords are compared.
std::string keyword_form(std::string_view text);
bool same_keyword(std::string_view a, std::string_view b);

// "12" for "12.0", which is how a data frame writes the ids of a column that has blanks.
std::string_view without_zero_fraction(std::string_view text);

// With ordinary spaces for other kinds, ASCII for its full-width forms, and no NULs.
std::string in_plain_characters(std::string_view text);

// The form in which a site's own codes are compared: that of keywords, in plain characters, and
// without padding or a final full stop.
std::string code_form(std::string_view text);

// Whether the two agree in that form, where a * in the pattern stands for any text.
bool fits_pattern(std::string_view text, std::string_view pattern);

// A finite number, with a decimal point and nothing after it.
std::optional<double> parse_number(std::string_view text);

// The same with either decimal mark, for quantities that never have thousands to group.
std::optional<double> parse_decimal(std::string_view text);

// With "?" for whatever could steer a terminal or break a line.
std::string printable(std::string_view text);

// A user's text for a message: printable, cut short if long, and in quotes.
std::string in_quotes(std::string_view text);

// The name of which `text` is most likely a mistyping, if any is close.
std::optional<std::string> nearest_name(std::string_view text, std::span<const std::string> names);

// The cure for a name that is not among `names`: "Did you mean …?" or "Use one of …".
std::string name_hint(std::string_view text, std::span<const std::string> names);

}  // namespace sortie
