#pragma once

#include <exception>
#include <string_view>

#include "engine/answer.hpp"
#include "text/json.hpp"

namespace sortie::engine {

// The format sortie-decision/1.
Json decision_json(const System& system, const Answer& answer);

// One order of that format.
Json order_json(const System& system, const State& state, const Order& order);

// The format sortie-error/1.
Json error_json(std::string_view message, std::string_view path);
// Anything but an InputError is called a fault.
Json error_json(const std::exception& failure);

}  // namespace sortie::engine
