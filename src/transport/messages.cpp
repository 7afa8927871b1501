#include "transport/messages.hpp"

#include "os/os.hpp"
#include "text/encoding.hpp"
#include "text/findings.hpp"
#include "text/text.hpp"

namespace sortie::transport {

Messages::~Messages() { writer_.wait_until(os::Clock::now() + std::chrono::milliseconds(500)); }

Messenger Messages::messenger() {
  return [this](std::string_view message) {
    constexpr std::size_t kMostWaiting = 1000;
    if (writer_.unfinished() >= kMostWaiting) return;
    writer_.post([line = "sortie: " + printable(decode_text(message)) + "\n"] {
      os::write_standard_error(line);
    });
  };
}

void Trouble::report(const std::string& message) {
  if (message != told_) say_("warning: " + as_sentence(message));
  told_ = message;
}

void Trouble::clear() {
  if (!told_.empty()) say_(all_clear_);
  told_.clear();
}

}  // namespace sortie::transport
