#pragma once

#include <stdexcept>

#include "cones/cone_product.h"
#include "workspace/point_transfer.h"
#include "workspace/workspace.h"

namespace conewalk {

// The phases that depend on the cones alone. A subclass supplies the linear equations.
template <class T>
class ConicWorkspace : public Workspace {
 public:
  // Outside the homogeneous model τ stays 1 and κ stays 0, and they are no part of μ.
  ConicWorkspace(const WorkspaceSetup& setup, const double* packedCover)
      : analysis_(setup.analysis),
        cones_(setup.problem, analysis_->couplings, setup.direction, packedCover),
        point_(cones_, setup.start.y.size()),
        step_(cones_, setup.start.y.size()),
        homogeneous_(setup.model == Model::Homogeneous),
        kept_(cones_, setup.start.y.size()) {
    loadPoint(cones_, setup.start, point_);
    point_.tau = homogeneous_ ? setup.tau : 1;
    if (!homogeneous_ && setup.tau != 1)
      for (Buffer<T>* part : {&point_.X, &point_.y, &point_.Y})
        scale(part->size(), 1 / T(setup.tau), part->data());
    const double order = static_cast<double>(cones_.degree());
    if (homogeneous_ && setup.kappa)
      point_.kappa = *setup.kappa;
    else if (homogeneous_)
      point_.kappa =
          order > 0 ? cones_.complementarity(point_.X, point_.Y) / order / point_.tau : T(1);
    if (!factorPoint()) throw Breakdown("the start is not positive definite");
  }

  double centrality() override {
    requireFactors();
    const T mu = this->mu(), offset = homogeneous_ ? point_.tau * point_.kappa - mu : T(0);
    T sum = offset * offset;
    for (const auto& part : cones_) sum += part.cone->squaredDistanceFromCentre(mu);
    return toDouble(sqrt(sum) / mu);
  }

  void factor() final {
    const InPhase phase(Phase::Scaling);
    linearise(false);
    factorEquations();
    stage_ = Stage::Linearised;
  }

  void findStep(const NewtonRequest& request) final {
    require(request.secondOrder ? Stage::Stepped : Stage::Linearised);
    const InPhase phase(Phase::Direction);
    if (request.secondOrder)
      cones_.forEach([this](const auto& part) {
        part.cone->setSecondOrder(&step_.X[part.dense], &step_.Y[part.slack]);
      });
    solveEquations(request);
    stage_ = Stage::Stepped;
  }

  StepLengths stepBounds(BoundSearch search) override {
    require(Stage::Stepped);
    BoundSearch primal = search, dual = search;
    if (step_.tau < 0) primal.cap = std::min(primal.cap, toDouble(-point_.tau / step_.tau));
    if (step_.kappa < 0) dual.cap = std::min(dual.cap, toDouble(-point_.kappa / step_.kappa));
    const InPhase phase(Phase::StepLength);
    // A large block keeps the threads busy by itself.
    const bool sideBySide = cones_.largestOrder() < kSmallestSharedOrder;
    parallelFor(2, sideBySide ? 0.02 * cones_.flopsToApplyH() : 0, [&](int side) {
      for (const auto& part : cones_)
        if (side == 0)
          primal.cap = part.cone->primalBound(&step_.X[part.dense], primal);
        else
          dual.cap = part.cone->dualBound(&step_.Y[part.slack], dual);
    });
    return {primal.cap, dual.cap};
  }

  double muAfter(StepLengths alpha) override {
    require(Stage::Stepped);
    const auto after = [&](const Buffer<T>& X) { return cones_.complementarity(X, trialY_); };
    addScaled(trialY_.size(), point_.Y.data(), T(alpha.dual), step_.Y.data(), trialY_.data());
    const T pair =
        (point_.tau + alpha.primal * step_.tau) * (point_.kappa + alpha.dual * step_.kappa);
    return toDouble((after(point_.X) + alpha.primal * after(step_.X) + pair) / degree());
  }

  // δ of (35), then the quartic's coefficients over μ².
  std::array<double, 6> deviation() override {
    require(Stage::Stepped);
    const T mu = this->mu();
    const InPhase phase(Phase::StepLength);
    Deviation<T> sum;
    if (homogeneous_) sum.addScalarPair(point_.tau, point_.kappa, step_.tau, step_.kappa, mu);
    for (const auto& part : cones_)
      part.cone->addDeviation(&step_.X[part.dense], &step_.Y[part.slack], mu, sum);
    std::array<double, 6> out{toDouble(sqrt(sum.secondOrder) / mu)};
    for (int k = 0; k < 5; ++k) out[k + 1] = toDouble(sum.quartic[k] / mu / mu);
    return out;
  }

  bool move(StepLengths shortfall) override {
    if (stage_ != Stage::Refused) require(Stage::Stepped);
    const T primal = T(1) - shortfall.primal, dual = T(1) - shortfall.dual;
    const InPhase phase(Phase::Factors);
    stage_ = Stage::Refused;
    if (!factorTrial(primal, dual, step_)) return false;
    point_.add(primal, dual, step_);
    settle();
    return true;
  }

  void keep() override {
    kept_.copyFrom(point_);
    hasKept_ = true;
  }

  void restore() override {
    if (!hasKept_) throw std::logic_error("no iterate has been kept");
    point_.copyFrom(kept_);
    stage_ = Stage::Unfactored;
  }

  void rest() override {
    stage_ = stage_ < Stage::Factored ? Stage::Unfactored : Stage::Factored;
    step_.X = cones_.newDense();
    cones_.releaseScratch();
  }

  void read(const PackedPoint<double>& out, bool overTau) override {
    // The caller knows τ only as a double, so the raw iterate is scaled to fit that.
    storePoint(cones_, point_, (overTau ? 1.0 : toDouble(point_.tau)) / point_.tau, out);
  }

 protected:
  // Each stage from Factored on includes those before it. A refused move keeps the step, but has
  // overwritten the factors.
  enum class Stage { Unfactored, Refused, Factored, Linearised, Stepped };

  void require(Stage needed) const {
    if (stage_ >= needed) return;
    throw std::logic_error(needed == Stage::Stepped ? "findStep must be called first"
                                                    : "factor must be called first");
  }

  virtual void factorEquations() = 0;
  // Fills step_.
  virtual void solveEquations(const NewtonRequest& request) = 0;

  void linearise(bool hasPointChanged) {
    if (hasPointChanged) stage_ = Stage::Unfactored;
    requireFactors();
    stage_ = Stage::Factored;
    cones_.forEach([](const auto& part) { part.cone->linearise(); });
  }

  Readings commonReadings() {
    const auto [traceX, traceY] = cones_.traces(point_.X, point_.Y);
    T freeSquare = 0;
    for (const auto& variable : cones_.freeVariables())
      freeSquare += point_.X[variable.dense] * point_.X[variable.dense];
    const T complementarity = cones_.complementarity(point_.X, point_.Y);
    return {{"mu", toDouble((complementarity + point_.tau * point_.kappa) / degree())},
            {"tau", toDouble(point_.tau)},
            {"kappa", toDouble(point_.kappa)},
            {"complementarity", toDouble(complementarity)},
            {"traceX", toDouble(traceX)},
            {"traceY", toDouble(traceY)},
            {"freeNorm", toDouble(sqrt(freeSquare))},
            {"multiplierNorm", toDouble(norm(point_.y))}};
  }

  double degree() const { return std::max(1.0, cones_.degree() + (homogeneous_ ? 1.0 : 0.0)); }
  T mu() {
    return (cones_.complementarity(point_.X, point_.Y) + point_.tau * point_.kappa) / degree();
  }

  std::shared_ptr<const Analysis> analysis_;
  ConeProduct<T> cones_;
  Variables<T> point_, step_;
  bool homogeneous_;

 private:
  void requireFactors() {
    if (stage_ < Stage::Factored && !factorPoint())
      throw Breakdown("the iterate is singular to working precision");
  }

  bool factorPoint() {
    if (!factorTrial(0, 0, point_)) return false;
    settle();
    return true;
  }

  bool factorTrial(T primal, T dual, const Variables<T>& step) {
    if (!(point_.tau + primal * step.tau > 0)) return false;
    if (homogeneous_ && !(point_.kappa + dual * step.kappa > 0)) return false;
    std::atomic<bool> inside = true;
    cones_.forEach([&](const auto& part) {
      if (inside && !(part.cone->factorDual(&point_.Y[part.slack], dual, &step.Y[part.slack]) &&
                      part.cone->factorPrimal(&point_.X[part.dense], primal, &step.X[part.dense])))
        inside = false;
    });
    return inside;
  }

  void settle() {
    for (const auto& part : cones_) part.cone->settle(&point_.X[part.dense], &point_.Y[part.slack]);
    stage_ = Stage::Factored;
  }

  Variables<T> kept_;
  Buffer<T> trialY_ = cones_.newSlack();
  bool hasKept_ = false;
  Stage stage_ = Stage::Unfactored;
};

}  // namespace conewalk
