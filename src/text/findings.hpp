#pragma once

#include <string>
#include <vector>

#include "sortie/error.hpp"

namespace sortie {

// What a reader found wrong. It carries on after an error, so that all can be listed at once.
struct Findings {
  std::vector<InputError> errors;
  std::vector<InputError> warnings;
  // The warnings that put every result in doubt, worded for whoever is given one. They name no
  // file, so that they are the same wherever the input is kept.
  std::vector<std::string> caveats;

  // Runs `step`, and records its InputError if it throws one. Returns whether it succeeded.
  template <typename Step>
  bool attempt(const Step& step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      errors.push_back(error);
      return false;
    }
  }

  // Throws the first error, if there is one, saying how many follow.
  void throw_if_failed() const;

  [[nodiscard]] std::vector<std::string> warning_messages() const;
};

// The message with a full stop after it, unless it ends in a question.
std::string as_sentence(std::string message);

}  // namespace sortie
