#pragma once

#include "cones/cone_product.h"
#include "schur/preconditioner.h"

namespace conewalk {

// Solves the Newton equations with Δτ = 0:
//     ΔY = V − AᵀΔy,   ΔX = σμ Y⁻¹ − X − H(ΔY) − S(Q),   A(ΔX) = wanted.
// In a free block ΔY = 0, and ΔX is an unknown of its own. The vectors here have an entry for each
// constraint and then one for each free variable.
template <class T>
class SchurSolver {
 public:
  // Errors are measured with these weights.
  SchurSolver(ConeProduct<T>& cones, const Analysis& analysis, std::vector<double> weights,
              std::unique_ptr<NewtonSystem<T>> system)
      : cones_(cones),
        free_(cones.freeVariables()),
        m_(analysis.couplings.constraints),
        isDefinite_(analysis.symmetric && free_.empty()),
        weights_(std::move(weights)),
        system_(cones, analysis, chooseSystem(cones, analysis, std::move(system))),
        error_(weights_.size()),
        direction_(weights_.size()),
        image_(weights_.size()),
        search_(cones, m_),
        held_(cones, m_) {}

  void factor() { system_.factor(); }

  // On entry step.Y holds V.
  void solve(Aim<T> aim, const Buffer<T>& wanted, AllowedErrors allowed, Variables<T>& step) {
    clear(step.y);
    cones_.primalStep(aim, step.Y, system_.givesGuess() ? Extent::Constrained : Extent::All,
                      step.X);
    for (const auto& variable : free_) step.X[variable.dense] = 0.0;
    aimAt(wanted, allowed, step);
    if (system_.givesGuess()) addGuess(aim, step);
    settle(wanted, step);
  }

  // The same for a step that is nearly right already.
  void improve(const Buffer<T>& wanted, AllowedErrors allowed, Variables<T>& step) {
    aimAt(wanted, allowed, step);
    settle(wanted, step);
  }

  // Roughly, ΔX = E − H(ΔY) with A(ΔX) = 0 and V = 0. On entry step.X is E, and the rest zero.
  void project(Variables<T>& step) {
    clear(error_);
    cones_.applyA(step.X, error_);
    precondition();
    completeSearch();
    step.add(-1, -1, search_);
  }

  // With its share of the refinement that follows. Infinite where there is no factor to use again.
  double flopsToProject() const {
    return system_.givesGuess() ? (1 + 0.5 * roundsTaken_) * flopsOfRound() : INFINITY;
  }
  double flopsOfIteration() const {
    return system_.flopsToFactor() + cones_.flopsToAssemble() + 2 * flopsOfRound();
  }

 private:
  static constexpr double kRoundings = 16;
  // The directions that a cycle of minimal residuals keeps.
  static constexpr size_t kLongestCycle = 12;

  // Counts the rounds of one refinement, and says when they have stopped paying.
  struct Rounds {
    int left, mostIdle, idle = 0;

    bool goOn() const { return left > 0 && idle < mostIdle; }
    void record(const T& size, const T& least) {
      --left;
      idle = size < 0.8 * least ? 0 : idle + 1;
    }
  };

  double flopsOfRound() const { return cones_.flopsToApplyH() + system_.flopsToSolve(); }

  void aimAt(const Buffer<T>& wanted, AllowedErrors allowed, const Variables<T>& step) {
    freeWeight_ = allowed.primal > 0 && allowed.free > 0 ? allowed.primal / allowed.free : 1;
    const T rounding = kRoundings * std::numeric_limits<T>::epsilon() * measureError(wanted, step);
    isExact_ = allowed.primal == 0 || (kSlowdown<T> > 1 && allowed.primal < rounding);
    goal_ = isExact_ ? rounding : T(allowed.primal);
  }

  void settle(const Buffer<T>& wanted, Variables<T>& step) {
    roundsTaken_ = 0;
    while (!refine(wanted, step) && !system_.isFull()) {
      system_.moveUp();
      system_.factor();
      roundsTaken_ = 0;
    }
    for (const auto& variable : free_) step.Y[variable.slack] = 0.0;
  }

  void addGuess(Aim<T> aim, Variables<T>& step) {
    system_.solve(error_.data());
    std::copy_n(error_.data(), m_, step.y.data());
    cones_.addAdjoint(-1, step.y, step.Y);
    cones_.primalStep(aim, step.Y, Extent::All, step.X);
    for (size_t k = 0; k < free_.size(); ++k) step.X[free_[k].dense] = error_[m_ + k];
  }

  // Returns its norm.
  T measureError(const Buffer<T>& wanted, const Variables<T>& step) {
    cones_.applyA(step.X, error_);
    addScaled(m_, wanted.data(), T(-1), error_.data(), error_.data());
    for (size_t k = 0; k < free_.size(); ++k) error_[m_ + k] = step.Y[free_[k].slack];
    return sqrt(weighted(error_, error_));
  }

  T weighted(const Buffer<T>& u, const Buffer<T>& v) const {
    const auto over = [&](size_t first, size_t end) {
      T sum = 0;
      for (size_t i = first; i < end; ++i) sum += u[i] * v[i] * (weights_[i] * weights_[i]);
      return sum;
    };
    return over(0, m_) + over(m_, u.size()) * (freeWeight_ * freeWeight_);
  }

  // A Krylov method on the true operator, preconditioned by the factors. Adding each correction to
  // ΔX, rather than forming ΔX again, also removes the rounding error that ΔX was formed with.
  // Returns whether the error is then small enough.
  bool refine(const Buffer<T>& wanted, Variables<T>& step) {
    const InPhase phase(Phase::Refinement);
    const int most = system_.affordableRounds();
    Rounds rounds{most, !system_.isFull() ? most : isExact_ ? 2 : isDefinite_ ? most / 4 : 4};
    T size = measureError(wanted, step);
    if (isDefinite_) return conjugateGradients(size, rounds, step) <= goal_;
    while (size > goal_ && rounds.goOn()) {
      if (!minimalResiduals(size, rounds, step)) break;
      const T before = std::exchange(size, measureError(wanted, step));
      if (size < before) continue;
      step.add(-1, -1, search_);
      break;
    }
    return size <= goal_;
  }

  // The error need not fall in every round, so corrections are held back until it has.
  T conjugateGradients(T least, Rounds& rounds, Variables<T>& step) {
    T curvature = 0;
    for (int held = 0; least > goal_ && rounds.goOn();) {
      precondition();
      if (curvature > 0.0) axpy(-dot(direction_, image_) / curvature, search_.y, direction_);
      findImage();
      curvature = dot(search_.y, image_);
      const T length = curvature > 0.0 ? dot(search_.y, error_) / curvature
                                       : weighted(image_, error_) / weighted(image_, image_);
      if (!std::isfinite(toDouble(length))) break;
      axpy(-length, image_, error_);
      const T size = sqrt(weighted(error_, error_));
      rounds.record(size, least);
      if (size < least) {
        if (std::exchange(held, 0) > 0) step.add(1, 1, held_);
        step.add(length, length, search_);
        least = size;
      } else {
        if (held++ == 0) held_.setZero();
        held_.add(length, length, search_);
      }
    }
    return least;
  }

  // One cycle of generalised conjugate residuals, for an indefinite or unsymmetric system. It adds
  // its correction to the step, and leaves it in search_. False when it finds none.
  bool minimalResiduals(T size, Rounds& rounds, Variables<T>& step) {
    std::vector<T> lengths;
    for (size_t k = 0; k < kLongestCycle && size > goal_ && rounds.goOn(); ++k) {
      if (cycle_.size() == k)
        cycle_.push_back({Buffer<T>(error_.size()), Buffer<T>(error_.size()), 0});
      precondition();
      findImage();
      for (size_t j = 0; j < k; ++j) {
        const T overlap = weighted(cycle_[j].image, image_) / cycle_[j].square;
        axpy(-overlap, cycle_[j].image, image_);
        axpy(-overlap, cycle_[j].direction, direction_);
      }
      const T square = weighted(image_, image_), length = weighted(image_, error_) / square;
      if (!std::isfinite(toDouble(length))) {
        rounds.left = 0;
        break;
      }
      lengths.push_back(length);
      axpy(-length, image_, error_);
      std::swap(cycle_[k].direction, direction_);
      std::swap(cycle_[k].image, image_);
      cycle_[k].square = square;
      const T before = std::exchange(size, sqrt(weighted(error_, error_)));
      rounds.record(size, before);
    }
    if (lengths.empty()) return false;
    clear(direction_);
    for (size_t j = 0; j < lengths.size(); ++j) axpy(lengths[j], cycle_[j].direction, direction_);
    completeSearch();
    step.add(1, 1, search_);
    return true;
  }

  void precondition() {
    checkLimits();
    assign(direction_, error_);
    system_.solve(direction_.data());
  }

  // Makes search_ the correction whose Δy and free ΔX are direction_.
  void completeSearch() {
    std::copy_n(direction_.data(), m_, search_.y.data());
    clear(search_.Y);
    cones_.addAdjoint(1, search_.y, search_.Y);
    cones_.applyH(search_.Y, search_.X);
    scale(search_.Y.size(), T(-1), search_.Y.data());
    for (size_t k = 0; k < free_.size(); ++k) search_.X[free_[k].dense] = direction_[m_ + k];
  }

  // The same, and by how much it would lessen the error.
  void findImage() {
    completeSearch();
    ++roundsTaken_;
    cones_.applyA(search_.X, image_);
    for (size_t k = 0; k < free_.size(); ++k) image_[m_ + k] = -search_.Y[free_[k].slack];
  }

  struct Kept {
    Buffer<T> direction, image;
    T square;
  };

  ConeProduct<T>& cones_;
  const std::vector<FreeVariable>& free_;
  size_t m_;
  bool isDefinite_, isExact_ = false;
  std::vector<double> weights_;
  double freeWeight_ = 1;
  int roundsTaken_ = 0;
  T goal_ = 0;
  Preconditioner<T> system_;
  Buffer<T> error_, direction_, image_;
  Variables<T> search_, held_;
  std::vector<Kept> cycle_;
};

}  // namespace conewalk
