#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace sortie {

// Spreads the iterations of a loop over threads, the calling one included.
class ThreadPool {
 public:
  // Zero threads means one for each core. It starts fewer if the system allows no more.
  explicit ThreadPool(std::size_t threads);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  [[nodiscard]] std::size_t size() const { return workers_.size() + 1; }

  // Calls `task` with 0 to count - 1 and returns when all calls have. After an exception no further
  // call starts, and the first exception is rethrown. One loop runs at a time.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task);

 private:
  void serve();
  void drain();

  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable finished_;
  const std::function<void(std::size_t)>* task_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::uint64_t> generation_ = 0;
  std::atomic<std::size_t> active_workers_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> workers_;
};

}  // namespace sortie
