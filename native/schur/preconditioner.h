#pragma once

#include "schur/system_choice.h"

namespace conewalk {

// Stands in for the Schur matrix in conjugate gradients. Where factoring costs far more than
// applying the operator, a run starts with a cheap grade, and moves up whenever one stops paying.
template <class T>
class Preconditioner {
 public:
  Preconditioner(ConeProduct<T>& cones, const Analysis& analysis, SystemChoice<T> choice)
      : system_(std::move(choice.system)),
        factorFlops_(choice.factorFlops),
        solveFlops_(choice.solveFlops) {
    const int m = analysis.couplings.constraints;
    const double roundFlops = cones.flopsToApplyH() + 1e5;
    // Near the end, rounds are all that can stand in for more digits, so cheap ones are not spared.
    fullRounds_ =
        static_cast<int>(std::clamp(std::max(1e10, 20 * analysis.flops) / roundFlops, 16.0, 100.0));
    if (!choice.canFactorCoarsely) return;
    const auto rounds = [](double count) { return static_cast<int>(std::min(1e4, count)); };
    if constexpr (std::is_same_v<T, double>) {
      if (cones.freeVariables().empty())
        diagonalRounds_ = rounds(0.3 * factorFlops_ / system_->ranks() / roundFlops);
      coarseRounds_ = rounds(0.25 * factorFlops_ / (roundFlops + solveFlops_));
    } else {
      // A factor with half the digits costs next to nothing, and serves in a few rounds or never.
      coarseRounds_ = rounds(std::min(6.0, 0.5 * factorFlops_ / roundFlops));
    }
    grade_ = diagonalRounds_ >= 10 ? Grade::Diagonal
             : coarseRounds_ >= 2  ? Grade::Coarse
                                   : Grade::Full;
    squaredNorms_ = Buffer<T>(m);
    for (int i = 0; i < m; ++i)
      for (const T& value : cones.data().slice(i, 0, cones.layout().sizes().slack).values)
        squaredNorms_[i] += value * value;
  }

  bool isFull() const { return grade_ == Grade::Full; }
  // Past this many rounds for one solve, the next grade is cheaper, or there is no hope.
  int affordableRounds() const {
    return isFull() ? fullRounds_ : grade_ == Grade::Diagonal ? diagonalRounds_ : coarseRounds_;
  }

  // At this grade, in flops of a dense product in the full precision.
  double flopsToFactor() const { return isFull() ? factorFlops_ : factorFlops_ / 2; }
  double flopsToSolve() const { return isFull() ? 2 * solveFlops_ : solveFlops_; }

  void moveUp() {
    grade_ = grade_ == Grade::Diagonal && coarseRounds_ >= 2 ? Grade::Coarse : Grade::Full;
  }

  void factor() {
    if (grade_ == Grade::Coarse && !system_->factorCoarsely()) moveUp();
    if (grade_ == Grade::Full) system_->factor();
  }

  // As NewtonSystem::solve.
  void solve(T* e) {
    if (grade_ != Grade::Diagonal) return system_->solve(e);
    for (size_t i = 0; i < squaredNorms_.size(); ++i)
      if (squaredNorms_[i] > 0.0) e[i] /= squaredNorms_[i];
  }

  // The diagonal grade knows nothing of the operator's size, so it gives no first guess.
  bool givesGuess() const { return grade_ != Grade::Diagonal; }

 private:
  enum class Grade { Diagonal, Coarse, Full };

  std::unique_ptr<NewtonSystem<T>> system_;
  double factorFlops_, solveFlops_;
  Buffer<T> squaredNorms_;
  Grade grade_ = Grade::Full;
  int diagonalRounds_ = 0, coarseRounds_ = 0, fullRounds_ = 0;
};

}  // namespace conewalk
