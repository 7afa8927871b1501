#pragma once

#include <exception>
#include <string_view>

#include "io/json.hpp"
#include "report/answer.hpp"

namespace sortie::report {

// The format sortie-decision/1.
io::Json decision_json(const System& system, const Answer& answer);

// One order of that format.
io::Json order_json(const System& system, const State& state, const Order& order);

// The format sortie-error/1.
io::Json error_json(std::string_view message, std::string_view path);
// Anything but an InputError is called a fault.
io::Json error_json(const std::exception& failure);

}  // namespace sortie::report
