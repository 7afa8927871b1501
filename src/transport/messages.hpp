#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "os/worker.hpp"

namespace sortie::transport {

// Tells the operator something, in one line.
using Messenger = std::function<void(std::string_view)>;

// Standard error for a service. If nobody reads it, messages are dropped and answers go on.
class Messages {
 public:
  ~Messages();

  [[nodiscard]] Messenger messenger();

 private:
  os::Worker writer_;
};

// A lasting trouble, told when it starts, changes and ends, and not at every turn between.
class Trouble {
 public:
  Trouble(Messenger say, std::string all_clear)
      : say_(std::move(say)), all_clear_(std::move(all_clear)) {}

  void report(const std::string& message);
  void clear();

 private:
  Messenger say_;
  std::string all_clear_;
  std::string told_;
};

}  // namespace sortie::transport
