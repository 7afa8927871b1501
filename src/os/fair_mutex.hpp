#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace sortie::os {

// Threads get it in the order in which they asked. With std::mutex, one that is always busy can
// keep another waiting for ever.
class FairMutex {
 public:
  void lock() {
    std::unique_lock guard(mutex_);
    const std::uint64_t ticket = issued_++;
    turned_.wait(guard, [&] { return serving_ == ticket; });
  }

  bool try_lock() {
    const std::lock_guard guard(mutex_);
    if (serving_ != issued_) return false;
    ++issued_;
    return true;
  }

  void unlock() {
    const std::lock_guard guard(mutex_);
    ++serving_;
    turned_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable turned_;
  std::uint64_t issued_ = 0;
  std::uint64_t serving_ = 0;
};

}  // namespace sortie::os
