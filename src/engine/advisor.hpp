#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/answer.hpp"
#include "formats/state_reader.hpp"
#include "policy/options.hpp"

namespace sortie::engine {

// The way from the text of a state to its explained answer, for the library and the commands alike.
class Advisor {
 public:
  // The system must outlive it. Throws InputError for unusable options.
  Advisor(const sortie::System& system, const PolicyOptions& options,
          std::optional<std::chrono::milliseconds> time_limit, formats::SiteCodes codes);

  // The time limit counts from `asked`. Throws InputError for a state that cannot be answered.
  Answer answer(std::string_view text, std::string_view source_name,
                Deadline::Clock::time_point asked);
  Answer answer(formats::LoadedState loaded, Deadline::Clock::time_point asked);

  // The answer that made this progress, however long it takes now.
  Answer repeat(formats::LoadedState loaded, const Progress& progress);

 private:
  [[nodiscard]] Answer explained(formats::LoadedState loaded, sortie::Decision decision,
                                 Deadline::Clock::time_point asked) const;

  const sortie::System& system_;
  formats::SiteCodes codes_;
  std::unique_ptr<Policy> policy_;
  std::string policy_name_;
  std::uint64_t seed_;
  std::optional<std::chrono::milliseconds> time_limit_;
};

}  // namespace sortie::engine
