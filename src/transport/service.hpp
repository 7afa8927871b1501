#pragma once

#include <exception>
#include <optional>

#include "audit/log.hpp"
#include "os/fair_mutex.hpp"
#include "transport/bulletin.hpp"
#include "transport/live_system.hpp"
#include "transport/messages.hpp"

namespace sortie::transport {

struct ServiceSettings {
  std::filesystem::path system;
  engine::Options options;
  bool reloads = false;  // For a command that keeps running. It then tells of bad states too.
  std::optional<std::filesystem::path> audit_log;
  audit::Origin origin;
  Messenger say;
};

struct Reply {
  Json json;  // The decision or the error.
  std::optional<engine::Answer> answer;
  std::exception_ptr failure;  // If there is no answer.
  bool is_fault = false;       // The failure is Sortie's, and not the state's.

  // That of the answer, which there must be.
  [[nodiscard]] const System& system() const { return *answer->system; }
  [[nodiscard]] const std::string& error_message() const {
    return json.member("error").member("message").text();
  }
};

// Gives the request a refusal if `size` is past the limit for a state.
void refuse_if_too_large(engine::Request& request, std::size_t size);

// The engine as a transport uses it: each request is answered on the latest sound system, and
// recorded in the audit log. Transports on several threads may share it, and take turns.
class Service {
 public:
  // Throws InputError for a bad system or options.
  explicit Service(ServiceSettings settings);
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  // The deadline counts from `asked`.
  Reply answer(const engine::Request& request, os::Clock::time_point asked);

  // A transport calls this between states, several times a second. It never waits.
  void tend();

  // Whether this is one of the system's files, or the audit log.
  [[nodiscard]] bool owns(const std::filesystem::path& path) const;

  [[nodiscard]] const Bulletin& bulletin() const { return bulletin_; }

 private:
  void take_latest_system();
  void adopt(LiveSystem::Status status);
  void record(const engine::Request& request, Reply& reply, os::Clock::time_point asked);
  void publish(const Reply& reply);

  mutable os::FairMutex turn_;
  Bulletin bulletin_;
  ServiceSettings settings_;
  std::chrono::milliseconds time_limit_;  // It bounds the waits for a reload and for the log.
  LiveSystem live_;
  std::optional<audit::Log> log_;
  LiveSystem::Status current_;
  std::vector<std::string> notices_;  // For every decision, while the system's files are bad.
  Trouble system_trouble_;
  Trouble log_trouble_;
  os::Clock::time_point next_tending_;
  bool has_spare_memory_ = false;  // After a huge state or a reload.
};

}  // namespace sortie::transport
