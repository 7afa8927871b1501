#include "base/thread_pool.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#ifndef _WIN32
#include <sys/resource.h>
#endif

namespace sortie {
namespace {

// A decision runs many short loops in a row, and waking a sleeping thread takes longer than some of
// them. So a thread watches for a moment before it sleeps.
template <typename Condition>
void spin_briefly(Condition done) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (!done() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

// Each thread reserves address space for a stack and a heap of its own. Under a cap on that,
// threads may have half, or there would be none left for the work.
std::size_t threads_that_fit() {
#ifndef _WIN32
  constexpr rlim_t kThreadBytes = rlim_t{72} << 20U;
  rlimit cap{};
  if (getrlimit(RLIMIT_AS, &cap) == 0) return 1 + cap.rlim_cur / 2 / kThreadBytes;
#endif
  return SIZE_MAX;
}

}  // namespace

ThreadPool::ThreadPool(std::size_t threads) {
  if (threads == 0) threads = std::thread::hardware_concurrency();
  threads = std::min(threads, threads_that_fit());
  workers_.reserve(threads);
  try {
    while (size() < threads) workers_.emplace_back([this] { serve(); });
  } catch (const std::exception&) {
    // The system allows no more. Those that did start do all the work, with the same result.
  }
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
