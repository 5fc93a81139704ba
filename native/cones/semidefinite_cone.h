#pragma once

#include <memory>
#include <vector>

#include "cones/cone.h"
#include "cones/step_bound.h"
#include "directions/directions.h"

namespace conewalk {

template <class T>
class SemidefiniteCone : public Cone<T> {
 public:
  SemidefiniteCone(Pattern pattern, const std::vector<Slice<T>>& slices, Direction direction,
                   Scratch<T>& scratch, AssemblyScratch<T>& assemblyScratch)
      : n_(pattern.order),
        pattern_(std::move(pattern)),
        scratch_(scratch),
        algebra_(pattern_, scratch),
        assembler_(pattern_, slices, scratch, assemblyScratch),
        scaling_(makeScaling(direction, algebra_, scratch)),
        LX_(n_),
        factorY_(algebra_, scratch) {}

  bool factorPrimal(const T* X, T alpha, const T* dX) override {
    return factorDense(X, alpha, dX, LX_);
  }
  bool factorDual(const T* Y, T alpha, const T* dY) override {
    return factorY_.factor(Y, alpha, dY);
  }

  void settle(T* X, const T* Y) override {
    X_ = view(X);
    Y_ = Y;
  }

  T squaredDistanceFromCentre(T mu) override {
    const auto Z = scratch_.take(n_);
    scalePrimal(X_, Z);
    Z.addToDiagonal(-mu);
    return dot(Z.size(), Z.data, Z.data);
  }

  void linearise() override {
    factorY_.updateInverse();
    scaling_->update({X_, LX_, Y_, &factorY_});
  }

  SchurOperator<T> schurOperator() { return scaling_->schurOperator(); }
  void addToSchur(const SchurEntries<T>& M) override { assembler_.add(schurOperator(), M); }

  void setSecondOrder(T* dX, const T* dY) override { scaling_->setSecondOrder(view(dX), dY); }

  void primalStep(Aim<T> aim, const T* dY, Extent extent, T* dX) override {
    const bool coupled = aim.secondOrder || !isZero(pattern_.size(), dY);
    if (coupled) scaling_->apply(dY, aim.secondOrder, extent, view(dX));
    const T* inverseY = factorY_.inverse().data;
    const bool aims = aim.target != 0.0;
    const auto finish = [&](size_t k) {
      const T centring = aims ? aim.target * inverseY[k] - X_.data[k] : -X_.data[k];
      dX[k] = coupled ? centring - dX[k] : centring;
    };
    if (extent == Extent::All)
      parallelRanges(X_.size(), 0.3 * kSlowdown<T> * X_.size(), 1, [&](size_t first, size_t end) {
        for (size_t k = first; k < end; ++k) finish(k);
      });
    else
      for (int place : pattern_.constrained)
        finish(static_cast<size_t>(pattern_.column[place]) * n_ + pattern_.row[place]);
  }

  void apply(const T* V, T* out) override { scaling_->apply(V, false, Extent::All, view(out)); }

  double flopsToApplyH() const override {
    const double product = 2 * std::pow(n_, 3), passes = 150.0 * LX_.size();
    return passes + (factorY_.isSparse() ? 0.2 : algebra_.isSparse() ? 1.2 : 2) * product;
  }

  double flopsToAssemble() const override { return assembler_.flops(); }
  // Small eigenproblems run far below the rate of a product.
  double flopsToCentre() const override { return (40.0 * n_ + 8000) * LX_.size(); }

  // In HKM's scaling whatever the direction, since all agree near the central path.
  void findCentring(Centring aim, const T* dX, const T* dY, T* out) override {
    const auto A = scratch_.take(n_), V = scratch_.take(n_);
    addScaled(A.size(), X_.data, T(aim.primal), dX, A.data);
    addScaled(pattern_.size(), Y_, T(aim.dual), dY, out);
    algebra_.multiplyRight(A, out, V);
    const Matrix<T> L = factorY_.dense();
    multiplyTriangular(Side::Left, L, Form::Transposed, V);
    solveTriangular(Side::Right, L, Form::Transposed, V);
    symmetrise<T>(V);
    std::vector<T> products(n_);
    eigendecompose<T>(V, products.data());
    solveTriangular(Side::Left, L, Form::Transposed, V);
    A.copyFrom(V);
    for (int j = 0; j < n_; ++j) scale(n_, T(aim.shift(toDouble(products[j]))), A.column(j));
    multiply<T>(A, Form::Plain, V, Form::Transposed, view(out));
    symmetrise(view(out));
  }

  // Among many small blocks few limit the step, and a Cholesky factorisation rules out the others.
  double primalBound(T* dX, BoundSearch search) override {
    if (n_ > kLargestExactBound)
      return estimatedBound<T>(
          n_, [this](Form form, T* x) { solveTriangular<T>(LX_, form, x); },
          [&](const T* x, T* y) { multiplySymmetric(view(dX), x, y); }, search);
    const auto work = scratch_.take(n_);
    if (factorDense(X_.data, search.cap, dX, work)) return search.cap;
    work.copyFrom(view(dX));
    return exactBound<T>(LX_, work, search.cap);
  }

  double dualBound(const T* dY, BoundSearch search) override {
    const auto solve = [this](Form form, T* x) { factorY_.solve(form, x); };
    if (n_ > kLargestExactBound && algebra_.isSparse(dY)) {
      const SparseColumns<T> sparse(pattern_, dY);
      return estimatedBound<T>(
          n_, solve, [&](const T* x, T* y) { sparse.multiply(x, y); }, search);
    }
    const auto work = scratch_.take(n_);
    if (n_ <= kLargestExactBound && factorOnPattern(Y_, search.cap, dY, work)) return search.cap;
    algebra_.expand(dY, work);
    if (n_ <= kLargestExactBound) return exactBound<T>(factorY_.dense(), work, search.cap);
    return estimatedBound<T>(
        n_, solve, [&](const T* x, T* y) { multiplySymmetric(work, x, y); }, search);
  }

  // Traces do not depend on the basis, so this works in the one where Y = I.
  void addDeviation(T* dX, const T* dY, T mu, Deviation<T>& deviation) override {
    const auto Z0 = scratch_.take(n_), Z1 = scratch_.take(n_), Z2 = scratch_.take(n_);
    algebra_.multiplyRight(view(dX), dY, Z0);
    scaling_->conjugate(Z0);
    deviation.secondOrder += dot(Z0.size(), Z0.data, Z0.data);

    const auto Y1 = scratch_.take(n_);
    algebra_.expand(dY, Y1);
    reduceByCholesky<T>(factorY_.dense(), Y1);
    Y1.addToDiagonal(1);
    scalePrimal(X_, Z0);
    scalePrimal(view(dX), Z1);
    Z1.add(1, Z0);
    multiply<T>(Z1, Y1, Z2);
    multiply<T>(Z0, Y1, Z1, true);
    Z0.addToDiagonal(-mu);
    Z1.addToDiagonal(-mu);
    deviation.template add<Matrix<T>>(Z0, Z1, Z2, traceOfProduct<T>);
  }

 private:
  Matrix<T> view(T* values) const { return {values, n_}; }

  bool factorDense(const T* X, T alpha, const T* dX, Matrix<T> L) const {
    parallelRanges(n_, 0.3 * L.size(), 4, [&](size_t first, size_t end) {
      for (size_t j = first; j < end; ++j) {
        const size_t corner = static_cast<size_t>(j) * n_ + j;
        addScaled(n_ - j, X + corner, alpha, dX + corner, L.data + corner);
      }
    });
    return cholesky(L);
  }

  bool factorOnPattern(const T* Y, T alpha, const T* dY, Matrix<T> L) const {
    const auto sum = scratch_.take(n_);
    addScaled(pattern_.size(), Y, alpha, dY, sum.data);
    algebra_.expandLower(sum.data, L);
    return cholesky(L);
  }

  // out = Lᵀ V L, where Y = L Lᵀ
  void scalePrimal(Matrix<T> V, Matrix<T> out) {
    out.copyFrom(V);
    multiplyTriangular(Side::Left, factorY_.dense(), Form::Transposed, out);
    multiplyTriangular(Side::Right, factorY_.dense(), Form::Plain, out);
  }

  int n_;
  const Pattern pattern_;
  Scratch<T>& scratch_;
  PatternAlgebra<T> algebra_;
  BlockAssembler<T> assembler_;
  std::unique_ptr<Scaling<T>> scaling_;
  SquareMatrix<T> LX_;
  SlackFactor<T> factorY_;
  Matrix<T> X_;
  const T* Y_ = nullptr;
};

}  // namespace conewalk
