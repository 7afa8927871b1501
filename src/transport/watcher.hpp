#pragma once

#include <chrono>
#include <filesystem>

#include "transport/service.hpp"

namespace sortie::transport {

struct WatchSettings {
  std::filesystem::path folder;
  std::filesystem::path out;
  std::chrono::milliseconds poll{50};
  // How long a file that may be unfinished must lie unchanged before it gets an error.
  std::chrono::milliseconds settle{5000};
  bool once = false;  // Answer what is there, and return.
  Messenger say;
};

struct WatchCounts {
  std::size_t decisions = 0;
  std::size_t errors = 0;
  std::size_t unwritten = 0;  // Answers that the output folder had not taken by the end.
};

// Answers each state file in a folder until a stop is requested. Throws an InputError if a folder
// is unusable at the start; later it waits for the folder to come back.
WatchCounts watch(const WatchSettings& settings, Service& service);

}  // namespace sortie::transport
