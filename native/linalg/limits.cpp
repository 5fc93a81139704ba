#include "linalg/limits.h"

#include <atomic>

#ifdef _WIN32
#include <windows.h>
#else
#include <signal.h>
#endif

namespace conewalk {
namespace {

std::atomic<bool> watching = false, stopping = false;
std::atomic<double> deadline = 0;
thread_local std::function<void()> ownPulse;
thread_local double nextPulse = 0;

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

#ifdef _WIN32
BOOL WINAPI onCtrlC(DWORD event) {
  if (event == CTRL_C_EVENT) stopping = true;
  return FALSE;
}
#else
void (*earlier[NSIG])(int);

void onCtrlC(int number) {
  stopping = true;
  earlier[number](number);
}
#endif

}  // namespace

void watchLimits(double seconds) {
  deadline = now() + seconds;
  watching = true;
}

void ignoreLimits() { watching = false; }

Uninterrupted::Uninterrupted() : wasWatching_(watching.exchange(false)) {}

Uninterrupted::~Uninterrupted() { watching = wasWatching_; }

void setPulse(std::function<void()> pulse) {
  ownPulse = std::move(pulse);
  nextPulse = now() + 1;
}

void checkLimits() {
  if (ownPulse && now() > nextPulse) {
    nextPulse = now() + 0.5;
    ownPulse();
  }
  if (watching && (stopping || now() > deadline)) throw Interrupted(!stopping);
}

void stopOnCtrlC() {
#ifdef _WIN32
  SetConsoleCtrlHandler(onCtrlC, TRUE);
#else
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action;
    sigaction(number, nullptr, &action);
    const auto handler = action.sa_handler;
    // Only a JavaScript listener leaves a plain, lasting handler to pass the signal on to.
    if ((action.sa_flags & (SA_SIGINFO | SA_RESETHAND)) || handler == SIG_DFL ||
        handler == SIG_IGN || handler == onCtrlC)
      continue;
    earlier[number] = handler;
    action.sa_handler = onCtrlC;
    sigaction(number, &action, nullptr);
  }
#endif
}

void askForStop(bool isAsked) { stopping = isAsked; }

bool isStopAsked() { return stopping; }

}  // namespace conewalk
