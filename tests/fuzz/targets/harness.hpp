#pragma once

#include <filesystem>
#include <string_view>

#include "formats/state_reader.hpp"
#include "sortie/error.hpp"

namespace sortie::fuzz {

// Throws std::logic_error unless the property holds.
void require(bool holds, std::string_view property);

// Whether `read` returns. An InputError, which must have a message, is the one other outcome.
template <typename Read>
bool accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const InputError& error) {
    require(*error.what() != '\0', "an error has a message");
    return false;
  }
}

// A choice that depends on the input alone, so that a finding repeats.
std::size_t pick(std::string_view bytes, std::size_t choices);

// Removes and returns the bytes up to the next form feed.
std::string_view take_part(std::string_view& bytes);

// Writes a file in a folder that lasts as long as the process.
std::filesystem::path scratch_file(std::string_view name, std::string_view content);

struct City {
  System system;
  formats::SiteCodes codes;
};

// The system of fixtures/demo, with some codes of a site's own.
const City& demo_city();

// For an input that mentions diversion or needs, the same with both: E is the plan F + D, and F is
// never transported. For any other, demo_city().
const City& city_for(std::string_view bytes);

// That city, or for an input that has `reassigned` or `attended_by`, one with diversion and plans:
// B is a first response, C only the plan A + A, and D needs D + B.
const City& city_for(std::string_view bytes);

// Has a policy, picked by the bytes, decide with little effort, and requires legal orders.
void require_sound_decision(const System& system, const State& state, std::string_view bytes);

// Requires what State promises, that it reads back as it is written, and a sound decision.
void require_sound_state(const System& system, const State& state, std::string_view bytes);

}  // namespace sortie::fuzz
