#pragma once

// A run's time limit and its cancellation, which long loops ask about while JavaScript cannot.

#include <chrono>
#include <functional>
#include <future>
#include <stdexcept>
#include <thread>

namespace conewalk {

struct Interrupted : std::runtime_error {
  explicit Interrupted(bool byClock)
      : std::runtime_error(byClock ? "the time is up" : "the run was cancelled"),
        isTimeUp(byClock) {}
  bool isTimeUp;
};

// Between these two calls, `checkLimits` throws once the seconds have passed or a stop is asked
// for.
void watchLimits(double seconds);
void ignoreLimits();
void checkLimits();

// From a second on, `checkLimits` calls `pulse` on this thread twice a second. It may be empty.
void setPulse(std::function<void()> pulse);

// Within its scope, `checkLimits` throws nothing.
class Uninterrupted {
 public:
  Uninterrupted();
  Uninterrupted(const Uninterrupted&) = delete;
  ~Uninterrupted();

 private:
  bool wasWatching_;
};

void askForStop(bool isAsked);
bool isStopAsked();

// Also on SIGTERM, if JavaScript listens for that. Whatever handled them before still hears of
// them.
void stopOnCtrlC();

// For a library's routine that cannot be stopped. A long one gets a thread of its own, and is left
// to finish alone at an interruption. So `work` must own all that it touches, and call no BLAS.
template <class Work>
auto abandonably(double nanoseconds, Work work) {
  if (nanoseconds < 5e7) return work();
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto result = task.get_future();
  std::thread(std::move(task)).detach();
  while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) checkLimits();
  return result.get();
}

}  // namespace conewalk
