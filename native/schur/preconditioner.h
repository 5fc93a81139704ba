#pragma once

#include <type_traits>

#include "schur/dense_system.h"
#include "schur/reduced_system.h"
#include "schur/sparse_system.h"

namespace conewalk {

// Stands in for the Schur matrix in conjugate gradients. Where factoring costs far more than
// applying the operator, a run starts with a cheap grade, and moves up whenever one stops paying.
template <class T>
class Preconditioner {
 public:
  // Without a `system`, it makes the one that the analysis has chosen.
  Preconditioner(ConeProduct<T>& cones, const Analysis& analysis,
                 std::unique_ptr<NewtonSystem<T>> system)
      : system_(std::move(system)) {
    if (!system_ && analysis.sparse)
      system_ = std::make_unique<SparseSystem<T>>(cones, *analysis.sparse);
    const bool hasFree = !cones.freeVariables().empty();
    bool hasCoarseGrade = analysis.symmetric && !analysis.sparse && !hasFree;
    double order = analysis.couplings.constraints, factorFlops = analysis.flops;
    if constexpr (std::is_same_v<T, double>)
      if (!system_ && hasFree && analysis.symmetric)
        if (Reduced reduced = eliminateEqualities(cones, factorFlops); reduced.system) {
          hasCoarseGrade = true;
          order = reduced.order;
          factorFlops = std::pow(order, 3) / 3;
          system_ = std::move(reduced.system);
        }
    if (!system_) system_ = std::make_unique<DenseSystem<T>>(cones, analysis.symmetric);
    const int m = analysis.couplings.constraints;
    const double roundFlops = cones.flopsToApplyH() + 1e5;
    // Near the end, rounds are all that can stand in for more digits, so cheap ones are not spared.
    fullRounds_ =
        static_cast<int>(std::clamp(std::max(1e10, 20 * analysis.flops) / roundFlops, 16.0, 100.0));
    if (!hasCoarseGrade) return;
    if constexpr (std::is_same_v<T, double>) {
      // A triangular solve is bound by memory, and costs as much as 10 flops for each entry.
      if (!hasFree)
        diagonalRounds_ = static_cast<int>(std::min(1e4, 0.3 * factorFlops / roundFlops));
      coarseRounds_ =
          static_cast<int>(std::min(1e4, 0.25 * factorFlops / (roundFlops + 10.0 * m * order)));
    } else {
      // A factor with half the digits costs next to nothing, and serves in a few rounds or never.
      coarseRounds_ = static_cast<int>(std::min(6.0, 0.5 * factorFlops / roundFlops));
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
  Buffer<T> squaredNorms_;
  Grade grade_ = Grade::Full;
  int diagonalRounds_ = 0, coarseRounds_ = 0, fullRounds_ = 0;
};

}  // namespace conewalk
