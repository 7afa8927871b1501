#include "service/messages.hpp"

#include "io/encoding.hpp"
#include "io/findings.hpp"
#include "io/text.hpp"
#include "os/os.hpp"

namespace sortie::service {

Messages::~Messages() { writer_.wait_until(os::Clock::now() + std::chrono::milliseconds(500)); }

Messenger Messages::messenger() {
  return [this](std::string_view message) {
    constexpr std::size_t kMostWaiting = 1000;
    if (writer_.unfinished() >= kMostWaiting) return;
    writer_.post([line = "sortie: " + io::printable(io::decode_text(message)) + "\n"] {
      os::write_standard_error(line);
    });
  };
}

void Trouble::report(const std::string& message) {
  if (message != told_) say_("warning: " + io::as_sentence(message));
  told_ = message;
}

void Trouble::clear() {
  if (!told_.empty()) say_(all_clear_);
  told_.clear();
}

}  // namespace sortie::service
