#pragma once

#include <map>
#include <string>
#include <string_view>

#include "text/json.hpp"

namespace sortie::render {

// Safe between tags and in an attribute in double quotes.
std::string as_html_text(std::string_view text);

// The same for a name or a sentence, which must not break or reverse the line that it is in.
std::string as_html_line(std::string_view text);

// With no "<" in it, nothing in a string can end the script element or open a comment.
std::string as_script_data(const Json& json);

// Replaces each {{name}} in one pass, so that a value is never searched for names.
std::string fill_page(std::string_view page, const std::map<std::string_view, std::string>& values);

}  // namespace sortie::render
