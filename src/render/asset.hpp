#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace sortie::render {

// A page, style or script, by its path under html/.
std::string asset(std::string_view name);

// Several, one after another.
std::string assets(std::initializer_list<std::string_view> names);

}  // namespace sortie::render
