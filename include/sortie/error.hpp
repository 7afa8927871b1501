#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace sortie {

// A fault in what the user gave, as opposed to one in the program. The message is complete: it
// names the file, the place and the cure.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, std::string path = {})
      : std::runtime_error(message), path_(std::move(path)) {}

  // The place within the input, such as `units[3].status`. Empty if the whole input is at fault.
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

namespace api {
using sortie::InputError;
}

}  // namespace sortie
