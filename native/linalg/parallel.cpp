#include "linalg/parallel.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "linalg/blas_threads.h"

namespace conewalk {
namespace {

thread_local int limit = 1, ownIndex = 0;
thread_local bool working = false;

// Waking a sleeping thread costs as much as a small job, so workers wait awake for this long.
constexpr std::chrono::microseconds kAwakeFor{2000};

// The calling thread takes tasks too, so a worker that is slow to wake delays nothing.
class Pool {
 public:
  // False when the pool is busy with another job.
  bool run(int threads, int count, const std::function<void(int)>& work) {
    if (busy_.exchange(true)) return false;
    for (; workers_ < threads - 1; ++workers_)
      std::thread([this, id = workers_] { serve(id); }).detach();
    {
      const std::lock_guard lock(mutex_);
      work_ = &work;
      next_ = 0;
      count_ = unfinished_ = count;
      helpers_ = threads - 1;
    }
    ++job_;
    job_.notify_all();
    takeTasks();
    while (unfinished_ > 0) std::this_thread::yield();
    const std::exception_ptr failure = std::exchange(failure_, nullptr);
    busy_ = false;
    if (failure) std::rethrow_exception(failure);
    return true;
  }

 private:
  void serve(int id) {
    ownIndex = id + 1;
    useOneBlasThreadHere();
    for (unsigned seen = 0;;) {
      const auto bedtime = std::chrono::steady_clock::now() + kAwakeFor;
      while (job_ == seen && std::chrono::steady_clock::now() < bedtime) std::this_thread::yield();
      job_.wait(seen);
      seen = job_;
      if (id < helpers_) takeTasks();
    }
  }

  void takeTasks() {
    std::unique_lock lock(mutex_);
    while (next_ < count_) {
      const int task = next_++;
      lock.unlock();
      std::exception_ptr failure;
      working = true;
      try {
        (*work_)(task);
      } catch (...) {
        failure = std::current_exception();
      }
      working = false;
      lock.lock();
      if (!failure_) failure_ = failure;
      --unfinished_;
    }
  }

  std::mutex mutex_;
  const std::function<void(int)>* work_ = nullptr;
  std::exception_ptr failure_;
  int next_ = 0, count_ = 0, workers_ = 0;
  std::atomic<int> unfinished_ = 0, helpers_ = 0;
  std::atomic<unsigned> job_ = 0;
  std::atomic<bool> busy_ = false;
};

}  // namespace

void limitThreads(int threads) {
  const int cores = std::clamp<int>(std::thread::hardware_concurrency(), 1, kMostThreads);
  limit = !isBlasReentrant() ? 1 : threads > 0 ? std::min(threads, cores) : cores;
}

int threadLimit() { return limit; }

int threadIndex() { return ownIndex; }

bool insideParallelWork() { return working; }

bool runOnPool(int count, const std::function<void(int)>& work) {
  // Never destroyed, since its threads outlive the addon's statics.
  static Pool& pool = *new Pool;
  return limit > 1 && !working && pool.run(std::min(limit, count), count, work);
}

}  // namespace conewalk
