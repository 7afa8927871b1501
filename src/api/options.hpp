#pragma once

#include <chrono>
#include <cstddef>
#include <optional>

#include "policy/options.hpp"
#include "sortie/options.hpp"

// What a library caller gives, held to the limits of the command line. Each throws InputError.
namespace sortie::api {

// The limits that make_policy checks are left to it.
PolicyOptions policy_options(const Options& options);

std::size_t checked_threads(std::size_t threads);
std::optional<std::chrono::milliseconds> checked_deadline(
    std::optional<std::chrono::milliseconds> deadline);

}  // namespace sortie::api
