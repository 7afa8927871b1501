#include "base/thread_pool.hpp"

#include <chrono>
#include <utility>

namespace sortie {
namespace {

// A decision runs many short loops in a row, and waking a sleeping thread takes longer than some of
// them. So a thread watches for a moment before it sleeps.
template <typename Condition>
void spin_briefly(Condition done) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (!done() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace

ThreadPool::ThreadPool(std::size_t threads) {
  if (threads == 0) threads = std::thread::hardware_concurrency();
  for (std::size_t i = 1; i < threads; ++i) workers_.emplace_back([this] { serve(); });
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    ++generation_;
  }
  started_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (workers_.empty() || count <= 1) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  {
    const std::lock_guard lock(mutex_);
    task_ = &task;
    count_ = count;
    next_ = 0;
    ++generation_;
  }
  started_.notify_all();
  drain();

  const auto idle = [this] { return active_workers_ == 0; };
  spin_briefly(idle);
  std::unique_lock lock(mutex_);
  finished_.wait(lock, idle);
  task_ = nullptr;
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::serve() {
  std::uint64_t seen = 0;
  const auto has_news = [&] { return generation_ != seen; };
  while (true) {
    spin_briefly(has_news);
    std::unique_lock lock(mutex_);
    started_.wait(lock, has_news);
    if (stopping_) return;
    seen = generation_;
    if (task_ == nullptr) continue;  // The loop ended before this thread woke.
    ++active_workers_;
    lock.unlock();
    drain();
    lock.lock();
    --active_workers_;
    finished_.notify_one();
  }
}

void ThreadPool::drain() {
  for (std::size_t i = next_++; i < count_; i = next_++) {
    try {
      (*task_)(i);
    } catch (...) {
      next_ = count_;
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }
}

}  // namespace sortie
