#include "text/findings.hpp"

namespace sortie {

void Findings::throw_if_failed() const {
  if (errors.empty()) return;
  std::string message = errors.front().what();
  if (errors.size() > 1) {
    message = as_sentence(message) + " `sortie check` lists this and " +
              std::to_string(errors.size() - 1) + " more";
  }
  throw InputError(message, errors.front().path());
}

std::vector<std::string> Findings::warning_messages() const {
  std::vector<std::string> messages;
  messages.reserve(warnings.size());
  for (const InputError& warning : warnings) messages.emplace_back(warning.what());
  return messages;
}

std::string as_sentence(std::string message) {
  if (!message.ends_with('?') && !message.ends_with('.')) message += '.';
  return message;
}

}  // namespace sortie
