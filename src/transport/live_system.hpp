#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "audit/system_copy.hpp"
#include "engine/advisor.hpp"
#include "os/worker.hpp"

namespace sortie::transport {

struct EngineSettings {
  std::filesystem::path system;
  PolicyOptions options;
  std::chrono::milliseconds time_limit{};
  bool keeps_copy = false;
};

// One version of the system, ready to decide.
struct Engine {
  std::vector<std::filesystem::path> files;
  std::shared_ptr<const audit::SystemCopy> copy;  // Empty unless it was asked for.
  std::unique_ptr<const audit::LoadedSystem> system;
  std::unique_ptr<engine::Advisor> advisor;
};

// The latest version of a system that was sound. Its files are checked and loaded on another
// thread, so neither a large matrix nor a stalled share holds up a decision.
class LiveSystem {
 public:
  struct Status {
    std::shared_ptr<Engine> engine;
    std::string failure;  // Why the files as they now are cannot be used.
  };

  // Loads the first version. Throws InputError.
  explicit LiveSystem(EngineSettings settings);
  ~LiveSystem();
  LiveSystem(const LiveSystem&) = delete;
  LiveSystem& operator=(const LiveSystem&) = delete;

  // Starts a check of the files unless one is running, and waits until it is `patience` old.
  void refresh(os::Clock::duration patience);

  [[nodiscard]] Status status() const;

 private:
  class Loader;

  std::shared_ptr<Loader> loader_;
  os::Worker worker_;
  os::Clock::time_point check_started_;
};

}  // namespace sortie::transport
