#pragma once

#include <array>
#include <atomic>
#include <chrono>

namespace conewalk {

enum class Phase {
  Factors,
  Scaling,
  Assembly,
  SchurFactor,
  Direction,
  Refinement,
  StepLength,
  Splitting,
  Newton,
  Descent,
  Lanczos,
  None
};

inline constexpr std::array kPhaseNames{
    "Cholesky of X and Y",   "Inverse and scaling", "Schur assembly",
    "Schur factorisation",   "Search direction",    "Refinement",
    "Step length",           "ADMM steps",          "Newton steps",
    "Descent on the factor", "Lanczos on the slack"};

struct PhaseTotal {
  double seconds = 0, flops = 0;
};

// Counts the flops of the matrix kernels, on any thread.
inline std::atomic<long long> flopCount = 0;

inline void countFlops(double flops) {
  flopCount.fetch_add(static_cast<long long>(flops), std::memory_order_relaxed);
}

// Charges its scope to a phase. A scope inside another is charged to the inner phase alone.
class InPhase {
 public:
  static inline thread_local std::array<PhaseTotal, kPhaseNames.size() + 1> totals;

  explicit InPhase(Phase phase) : outer_(current_) { switchTo(phase); }
  InPhase(const InPhase&) = delete;
  ~InPhase() { switchTo(outer_); }

  static const char* name() {
    return current_ == Phase::None ? "" : kPhaseNames[static_cast<size_t>(current_)];
  }

 private:
  using Clock = std::chrono::steady_clock;

  static void switchTo(Phase phase) {
    static thread_local Clock::time_point since;
    const Clock::time_point now = Clock::now();
    PhaseTotal& total = totals[static_cast<size_t>(current_)];
    total.seconds += std::chrono::duration<double>(now - since).count();
    total.flops += static_cast<double>(flopCount.exchange(0));
    since = now;
    current_ = phase;
  }

  static inline thread_local Phase current_ = Phase::None;
  Phase outer_;
};

}  // namespace conewalk
