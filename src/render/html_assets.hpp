#pragma once

#include <string_view>

// The files in html/, which the build embeds.
namespace sortie::render::assets {

std::string_view base_style();
std::string_view decision_page();
std::string_view decision_style();
std::string_view ranking();
std::string_view study_page();
std::string_view study_style();
std::string_view study_script();

}  // namespace sortie::render::assets
