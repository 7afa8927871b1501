#include "os/worker.hpp"

#include <condition_variable>
#include <list>
#include <mutex>
#include <system_error>

namespace sortie::os {

struct Worker::Queue {
  std::mutex mutex;
  std::condition_variable changed;
  std::list<std::function<void()>> jobs;  // The first stays until it has finished.
  bool is_closed = false;

  void run() {
    std::unique_lock lock(mutex);
    while (true) {
      changed.wait(lock, [this] { return is_closed || !jobs.empty(); });
      if (is_closed) return;
      const std::function<void()>& job = jobs.front();
      lock.unlock();
      job();
      lock.lock();
      jobs.pop_front();
      changed.notify_all();
    }
  }
};

Worker::Worker() : queue_(std::make_shared<Queue>()) {}

Worker::~Worker() {
  if (!thread_.joinable()) return;
  std::unique_lock lock(queue_->mutex);
  queue_->is_closed = true;
  const bool is_idle = queue_->jobs.empty();
  lock.unlock();
  queue_->changed.notify_all();
  is_idle ? thread_.join() : thread_.detach();
}

void Worker::post(std::function<void()> job) {
  std::unique_lock lock(queue_->mutex);
  try {
    if (!thread_.joinable()) thread_ = std::thread([queue = queue_] { queue->run(); });
  } catch (const std::system_error&) {
    lock.unlock();
    job();
    return;
  }
  queue_->jobs.push_back(std::move(job));
  lock.unlock();
  queue_->changed.notify_all();
}

std::size_t Worker::unfinished() const {
  const std::lock_guard lock(queue_->mutex);
  return queue_->jobs.size();
}

bool Worker::wait_until(Clock::time_point end) {
  std::unique_lock lock(queue_->mutex);
  return queue_->changed.wait_until(lock, end, [this] { return queue_->jobs.empty(); });
}

}  // namespace sortie::os
