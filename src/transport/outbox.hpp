#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "text/json.hpp"

namespace sortie::transport {

// Whether a file is named as a state is: *.json, and neither hidden nor temporary.
bool is_state_name(std::string_view name);
// Whether it is named as an answer is.
bool is_answer_name(std::string_view name);

// The folder of answers. NAME.json has either NAME.decision.json or NAME.error.json. Each says in
// its `source` what content it answers, so the answers are all the memory that a restart needs.
class Outbox {
 public:
  // Creates the folder, and clears what a crash left in it. Throws InputError.
  explicit Outbox(std::filesystem::path folder);

  [[nodiscard]] bool has_answer(const std::string& name, const Json& source) const;

  // Takes a decision or an error. Throws std::system_error.
  void write(const std::string& name, const Json& source, Json answer) const;

 private:
  [[nodiscard]] std::filesystem::path answer_path(const std::string& name,
                                                  std::string_view suffix) const;

  std::filesystem::path folder_;
};

}  // namespace sortie::transport
