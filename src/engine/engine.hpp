#pragma once

#include <memory>

#include "engine/answer.hpp"
#include "engine/loaded_system.hpp"
#include "engine/options.hpp"
#include "engine/request.hpp"

namespace sortie::engine {

// The one way from a state's bytes to its checked and explained answer.
class Engine {
 public:
  // Throws InputError for options that do not go together.
  Engine(std::shared_ptr<const LoadedSystem> system, const Options& options);

  // The deadline counts from `asked`. Throws InputError for a state that cannot be answered.
  Answer answer(const Request& request, Deadline::Clock::time_point asked);

  // The answer that made this progress, however long it takes now.
  Answer repeat(const Request& request, const Progress& progress);

  [[nodiscard]] const LoadedSystem& system() const { return *system_; }

 private:
  [[nodiscard]] formats::LoadedState read(const Request& request) const;
  [[nodiscard]] Answer explained(formats::LoadedState loaded, Decision decision,
                                 Deadline::Clock::time_point asked) const;

  std::shared_ptr<const LoadedSystem> system_;
  Options options_;
  std::unique_ptr<Policy> policy_;
};

}  // namespace sortie::engine
