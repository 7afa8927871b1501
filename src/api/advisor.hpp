#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/state_reader.hpp"
#include "policy/options.hpp"
#include "report/answer.hpp"
#include "sortie/options.hpp"

namespace sortie::api {

// The way from the text of a state to its explained answer, for the library and the commands alike.
class Advisor {
 public:
  // The system must outlive it. Throws InputError for unusable options.
  Advisor(const sortie::System& system, const PolicyOptions& options,
          std::optional<std::chrono::milliseconds> time_limit, io::SiteCodes codes);

  // The time limit counts from `asked`. Throws InputError for a state that cannot be answered.
  report::Answer answer(std::string_view text, std::string_view source_name,
                        Deadline::Clock::time_point asked);
  report::Answer answer(io::LoadedState loaded, Deadline::Clock::time_point asked);

  // The answer that made this progress, however long it takes now.
  report::Answer repeat(io::LoadedState loaded, const Progress& progress);

 private:
  [[nodiscard]] report::Answer explained(io::LoadedState loaded, sortie::Decision decision,
                                         Deadline::Clock::time_point asked) const;

  const sortie::System& system_;
  io::SiteCodes codes_;
  std::unique_ptr<Policy> policy_;
  std::string policy_name_;
  std::uint64_t seed_;
  std::optional<std::chrono::milliseconds> time_limit_;
};

}  // namespace sortie::api
