#pragma once

#include "workspace/conic_workspace.h"

namespace conewalk {

// The SDLCP (13)–(15), with the Newton system (36)–(37). The problem has one block and 2ñ
// constraint matrices: the ñ rows of 𝒜, then the ñ rows of ℬ. The first half of its b is q.
template <class T>
class SdlcpWorkspace : public ConicWorkspace<T> {
 public:
  explicit SdlcpWorkspace(const WorkspaceSetup& setup)
      : ConicWorkspace<T>(setup, std::vector<double>(equationCount(setup.problem), 1).data()),
        count_(equationCount(setup.problem)),
        units_(setup.constraintUnits.begin(), setup.constraintUnits.end()),
        q_(setup.problem.b.template as<T>()),
        products_(2 * count_),
        r_(count_),
        error_(count_),
        rowScale_(count_),
        system_(count_),
        pivots_(count_),
        correction_(cones_, 2 * count_) {}

  Readings measure() override {
    updateResidual();
    Readings readings = this->commonReadings();
    double givenSquare = 0;
    for (int i = 0; i < count_; ++i) givenSquare += std::pow(toDouble(r_[i]) * units_[i], 2);
    readings.emplace_back("primalResidual", toDouble(norm(r_)));
    readings.emplace_back("givenPrimalResidual", std::sqrt(givenSquare));
    for (const char* name : {"primalValue", "dualValue", "valueGap", "dualResidual",
                             "givenDualResidual", "primalRayResidual", "dualRayResidual"})
      readings.emplace_back(name, 0);
    return readings;
  }

 private:
  using ConicWorkspace<T>::cones_, ConicWorkspace<T>::point_, ConicWorkspace<T>::step_;
  static constexpr int kSolves = 4;

  static int equationCount(const Problem& problem) {
    if (problem.blocks.size() != 1 || !problem.blocks[0].isMatrix || problem.blocks[0].isFolded() ||
        problem.b.size() != 2 * problem.blocks[0].packedLength())
      throw std::invalid_argument("an SDLCP has one block, and n (n + 1) matrices");
    return problem.constraints() / 2;
  }

  // out = 𝒜(X) + ℬ(Y)
  void applyOperators(const Variables<T>& v, T* out) {
    cones_.applyA(v.X, products_);
    std::copy_n(products_.data(), count_, out);
    cones_.applyAToSlack(v.Y, products_);
    axpy(count_, T(1), products_.data() + count_, out);
  }

  void updateResidual() {
    applyOperators(point_, r_.data());
    axpy(count_, T(-1), q_.data(), r_.data());
  }

  // ΔX = −H(ΔY)
  void completeCorrection() {
    cones_.applyH(correction_.Y, correction_.X);
    scale(correction_.X.size(), T(-1), correction_.X.data());
  }

  // The matrix of ΔY ↦ ℬ(ΔY) − 𝒜(H(ΔY)), column by column.
  void factorEquations() override {
    updateResidual();
    clear(rowScale_);
    for (int p = 0; p < count_; ++p) {
      clear(correction_.Y);
      correction_.Y[p] = 1.0;
      completeCorrection();
      applyOperators(correction_, system_.column(p));
      for (int i = 0; i < count_; ++i) rowScale_[i] = std::max(rowScale_[i], abs(system_(i, p)));
    }
    for (int p = 0; p < count_; ++p)
      for (int i = 0; i < count_; ++i) system_(i, p) /= rowScale_[i];
    if (!factorLu<T>(system_, pivots_.data())) throw Breakdown("the Newton system is singular");
  }

  // The first solve finds the step, and the others refine it.
  void solveEquations(const NewtonRequest& request) override {
    clear(step_.Y);
    cones_.primalStep({request.target, request.secondOrder}, step_.Y, Extent::All, step_.X);
    for (int k = 0; k < kSolves; ++k) {
      applyOperators(step_, error_.data());
      axpy(T(request.dualShare), r_, error_);
      for (int i = 0; i < count_; ++i) correction_.Y[i] = -error_[i] / rowScale_[i];
      solveLu<T>(system_, pivots_.data(), Matrix<T>(correction_.Y.data(), count_, 1));
      completeCorrection();
      step_.add(1, 1, correction_);
    }
  }

  int count_;
  std::vector<double> units_;
  Buffer<T> q_, products_, r_, error_, rowScale_;
  SquareMatrix<T> system_;
  std::vector<int> pivots_;
  Variables<T> correction_;
};

}  // namespace conewalk
