#pragma once

#include <string_view>

// The files in html/, which the build embeds.
namespace sortie::report::assets {

std::string_view page();
std::string_view style();
std::string_view script();

}  // namespace sortie::report::assets
