#pragma once

#include <exception>
#include <optional>

#include "audit/given_state.hpp"
#include "audit/log.hpp"
#include "transport/live_system.hpp"
#include "transport/messages.hpp"

namespace sortie::transport {

struct DeskSettings {
  EngineSettings engine;
  bool reloads = false;
  std::optional<std::filesystem::path> audit_log;
  audit::Origin origin;
  Messenger say;
};

struct Reply {
  Json json;  // The decision or the error.
  std::optional<engine::Answer> answer;
  std::exception_ptr failure;            // If there is no answer.
  std::shared_ptr<const Engine> engine;  // What the answer's indices refer to.

  [[nodiscard]] const System& system() const { return engine->system->model; }
  [[nodiscard]] const std::string& error_message() const {
    return json.member("error").member("message").text();
  }
};

// Where `decide`, `serve` and `watch` hand in a state: it is answered on the latest sound system,
// and recorded.
class Desk {
 public:
  // Throws InputError for a bad system or options.
  explicit Desk(DeskSettings settings);
  ~Desk();
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  // The time limit counts from `asked`.
  Reply answer(const audit::GivenState& state, os::Clock::time_point asked);

  // A service calls this between states, several times a second. It never waits.
  void tend();

  // Whether this is one of the system's files, or the audit log.
  [[nodiscard]] bool owns(const std::filesystem::path& path) const;

 private:
  void take_latest_system();
  void adopt(std::shared_ptr<Engine> engine);
  void record(const audit::GivenState& state, Reply& reply, os::Clock::time_point asked);

  DeskSettings settings_;
  LiveSystem live_;
  std::optional<audit::Log> log_;
  std::shared_ptr<Engine> engine_;
  std::vector<std::string> notices_;  // For every decision, while the system's files are bad.
  Trouble system_trouble_;
  Trouble log_trouble_;
  os::Clock::time_point next_tending_;
  bool has_spare_memory_ = false;  // After a huge state or a reload.
};

}  // namespace sortie::transport
