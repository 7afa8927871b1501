#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/decision.hpp"
#include "text/json.hpp"

namespace sortie::audit {

inline constexpr std::string_view kFormat = "sortie-audit/1";

// Of this program.
std::string_view version();
std::string_view platform();

// What the records of one run share.
struct Origin {
  std::string command;
  Json options;  // The flags that were given, by name. Flags keep their meaning for ever.
  std::uint64_t seed = 0;
};

// One line of the log.
struct Record {
  Json system;
  Json state;
  Json answer;  // A decision or an error, as it went out.
  Progress progress;
  std::vector<std::string> notices;  // The decision's last warnings, which the service added.
  std::size_t lost_before = 0;       // Records that could be neither written nor held.
};

std::string record_line(const Origin& origin, Record record);

// Throws an InputError if it is damaged.
Progress progress_from(const Json& json);

}  // namespace sortie::audit
