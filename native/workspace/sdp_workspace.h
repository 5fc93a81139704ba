#pragma once

#include <limits>

#include "schur/schur_solver.h"
#include "workspace/conic_workspace.h"

namespace conewalk {

// The homogeneous model (4)–(7), or with τ held at 1 the pair (1)–(2). Its residuals are
//     r = A(X) − b τ,   s = Aᵀy + Y − τ C,   γ = κ − bᵀy + ⟨C, X⟩ + q / τ,
// where q = ‖X‖² = ‖Y‖² over the sums of squares, as in Goulart and Chen (2024).
template <class T>
class SdpWorkspace : public ConicWorkspace<T> {
 public:
  explicit SdpWorkspace(const WorkspaceSetup& setup)
      : ConicWorkspace<T>(setup, setup.start.Y.limbs[0].data()),
        constraintUnits_(setup.constraintUnits.begin(), setup.constraintUnits.end()),
        b_(setup.problem.b.template as<T>()),
        r_(b_.size()),
        wanted_(b_.size()),
        C_(cones_.data().C),
        s_(cones_.newSlack()),
        tauStep_(cones_, b_.size()) {
    const Layout& layout = cones_.layout();
    placeUnits_.reserve(s_.size());
    for (size_t k = 0; k < layout.blocks.size(); ++k) {
      const double* units = &setup.rowUnits[layout.offsets[k].row];
      for (size_t p = layout.offsets[k].slack; p < layout.offsets[k + 1].slack; ++p)
        placeUnits_.push_back(units[layout.row[p]] * units[layout.column[p]]);
    }
  }

  Readings measure() override {
    const auto [primalRay, dualRay] = updateResiduals();
    const T q = cones_.innerInSquares(point_.X, point_.X), half = 0.5 * q / point_.tau;
    const T primal = cones_.inner(point_.X, C_) + half, dual = dot(b_, point_.y) - half;
    const double inSquares = std::sqrt(toDouble(q));
    double givenSquare = 0;
    for (size_t i = 0; i < r_.size(); ++i)
      givenSquare += std::pow(toDouble(r_[i]) * constraintUnits_[i], 2);
    Readings readings = this->commonReadings();
    readings.insert(
        readings.end(),
        {{"primalValue", toDouble(primal)},
         {"dualValue", toDouble(dual)},
         {"valueGap", toDouble(primal - dual)},
         {"primalResidual", toDouble(norm(r_))},
         {"dualResidual", cones_.frobeniusNorm(s_)},
         {"givenPrimalResidual", std::sqrt(givenSquare)},
         {"givenGradient", cones_.largestInSquares(point_.X, constraintUnits_)},
         {"givenDualResidual",
          cones_.frobeniusNorm(s_, 0, s_.size(), [this](size_t p) { return placeUnits_[p]; })},
         {"primalRayResidual", primalRay + inSquares},
         {"dualRayResidual", dualRay + inSquares}});
    return readings;
  }

  // Eigenvectors are dear in more digits, and one length for both sides leaves little to gain.
  double correctionCost() override {
    if (!solver_ || homogeneous_ || !std::is_same_v<T, double>) return INFINITY;
    return (cones_.flopsToCentre() + solver_->flopsToProject()) / solver_->flopsOfIteration();
  }

  void findCorrection(Centring aim) override {
    requireStep();
    const InPhase phase(Phase::Direction);
    if (!correction_) correction_.emplace(cones_, b_.size());
    correction_->setZero();
    cones_.forEach([&](const auto& part) {
      part.cone->findCentring(aim, &step_.X[part.dense], &step_.Y[part.slack],
                              &correction_->X[part.dense]);
    });
    solver_->project(*correction_);
  }

  void addCorrection(StepLengths weights) override {
    requireStep();
    if (!correction_) throw std::logic_error("findCorrection must be called first");
    step_.add(weights.primal, weights.dual, *correction_);
  }

  void refineStep(AllowedErrors allowed) override {
    requireStep();
    solver_->improve(wanted_, allowed, step_);
  }

 protected:
  using Base = ConicWorkspace<T>;
  using Base::cones_, Base::point_, Base::step_, Base::homogeneous_;

  // One to use in place of the analysis's choice.
  virtual std::unique_ptr<NewtonSystem<T>> ownSystem() { return nullptr; }

 private:
  static constexpr int kSmallestCostlyOrder = 50;

  void requireStep() const {
    if (homogeneous_) this->refuseCorrections();
    this->require(Base::Stage::Stepped);
  }

  // An error must be small both here and in the problem as it was given.
  std::vector<double> errorWeights() const {
    std::vector<double> weights = constraintUnits_;
    for (const auto& variable : cones_.freeVariables())
      weights.push_back(placeUnits_[variable.slack]);
    for (double& weight : weights) weight = std::max(weight, 1.0);
    return weights;
  }

  // Returns ‖A(X)‖ and ‖Aᵀy + Y‖.
  std::pair<double, double> updateResiduals() {
    cones_.applyA(point_.X, r_);
    assign(s_, point_.Y);
    cones_.addAdjoint(1, point_.y, s_);
    const std::pair norms{toDouble(norm(r_)), cones_.frobeniusNorm(s_)};
    axpy(-point_.tau, b_, r_);
    axpy(-point_.tau, C_, s_);
    return norms;
  }

  // Once a block of s is mere rounding, treating it as zero saves products with it.
  void dropNegligibleDualResidual() {
    const double rounding = 8 * toDouble<T>(std::numeric_limits<T>::epsilon());
    const Layout& layout = cones_.layout();
    for (size_t k = 0; k < layout.blocks.size(); ++k) {
      if (layout.blocks[k].order < kSmallestCostlyOrder || !layout.blocks[k].isMatrix) continue;
      const size_t first = layout.offsets[k].slack, end = layout.offsets[k + 1].slack;
      if (cones_.frobeniusNorm(s_, first, end) <=
          rounding * cones_.frobeniusNorm(point_.Y, first, end))
        std::fill_n(&s_[first], end - first, T(0));
    }
  }

  void factorEquations() override {
    updateResiduals();
    dropNegligibleDualResidual();
    // The system's memory is not taken until a step is wanted.
    if (!solver_) solver_.emplace(cones_, *this->analysis_, errorWeights(), ownSystem());
    solver_->factor();
    hasTauStep_ = false;
  }

  void solveEquations(const NewtonRequest& request) override {
    T pairTarget = request.target - point_.tau * point_.kappa;
    if (request.secondOrder) pairTarget -= step_.tau * step_.kappa;
    const T share = -request.dualShare;
    setScaled(homogeneous_ ? share : T(-request.primalShare), r_, wanted_);
    setScaled(share, s_, step_.Y);
    solver_->solve({request.target, request.secondOrder}, wanted_, request.allowed, step_);
    step_.tau = step_.kappa = 0.0;
    if (!homogeneous_) return;

    // Add the multiple θ = Δτ / τ of the τ step that satisfies (29) and (32).
    if (!hasTauStep_) findTauStep(request.allowed);
    const T pair = point_.tau * point_.kappa;
    const T q = cones_.innerInSquares(point_.X, point_.X);
    const T tauGamma = pair + withoutResidual(point_.X) + q;
    const T theta = (share * tauGamma - pairTarget - gapChange(step_)) / (tauGapChange_ - q - pair);
    step_.add(theta, theta, tauStep_);
    step_.kappa = (pairTarget - pair * theta) / point_.tau;
  }

  // The response to Δτ = τ. Substituting τ C = Aᵀy + Y − s and H(Y) = X keeps every term as small
  // as μ, where the textbook's ⟨C, H(C)⟩ grows like 1 / μ and cancels.
  void findTauStep(AllowedErrors allowed) {
    setScaled(point_.tau, b_, wanted_);
    setScaled(-1, s_, tauStep_.Y);
    solver_->solve({0, false, true}, wanted_, allowed, tauStep_);
    tauGapChange_ = gapChange(tauStep_);
    axpy(T(1), point_.y, tauStep_.y);
    axpy(T(1), point_.Y, tauStep_.Y);
    tauStep_.tau = point_.tau;
    hasTauStep_ = true;
  }

  // τ (⟨C, ΔX⟩ − bᵀΔy) + Δq under the same substitution, less the terms in y, which (30) cancels.
  T gapChange(const Variables<T>& step) {
    return withoutResidual(step.X) - point_.tau * dot(b_, step.y) +
           2.0 * cones_.innerInSquares(point_.X, step.X);
  }

  // ⟨X, Y − s⟩
  T withoutResidual(const Buffer<T>& X) { return cones_.inner(X, point_.Y) - cones_.inner(X, s_); }

  static void setScaled(T factor, const Buffer<T>& from, Buffer<T>& to) {
    for (size_t i = 0; i < from.size(); ++i) to[i] = factor * from[i];
  }

  std::vector<double> constraintUnits_, placeUnits_;
  std::optional<SchurSolver<T>> solver_;
  Buffer<T> b_, r_, wanted_;
  const Buffer<T>& C_;
  Buffer<T> s_;
  Variables<T> tauStep_;
  std::optional<Variables<T>> correction_;
  T tauGapChange_ = 0;
  bool hasTauStep_ = false;
};

}  // namespace conewalk
