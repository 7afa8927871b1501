#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <thread>

namespace sortie::os {

using Clock = std::chrono::steady_clock;

// A thread for calls that may never return, such as a write to a stalled disk. Its owner waits only
// as long as it likes, and leaves it behind if it is stuck. So a job must own all that it uses, and
// must not throw. The thread starts with the first job; if the system allows no more threads, the
// owner runs the jobs itself.
class Worker {
 public:
  Worker();
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  // From any thread.
  void post(std::function<void()> job);

  // The jobs that are waiting or running.
  [[nodiscard]] std::size_t unfinished() const;

  // Whether every job finished by then.
  bool wait_until(Clock::time_point end);

 private:
  struct Queue;

  std::shared_ptr<Queue> queue_;
  std::thread thread_;
};

}  // namespace sortie::os
