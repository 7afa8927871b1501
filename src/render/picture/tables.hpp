#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/answer.hpp"

namespace sortie::render {

// The rows between `open` and `close`. Those past the first `shown` are folded away.
std::string folded_html(std::string_view open, std::span<const std::string> rows,
                        std::string_view close, std::size_t shown);

// The units that could reach the decision's call soonest. Empty if it is not about a call.
std::string nearest_units_html(const System& system, const engine::Answer& answer);

// The calls, the most pressing first. Empty without any.
std::string calls_html(const System& system, const engine::Answer& answer);

// The crews that have hours, by whose come up first. Empty without any.
std::string crews_html(const System& system, const engine::Answer& answer);

}  // namespace sortie::render
