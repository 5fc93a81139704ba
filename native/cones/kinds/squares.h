#pragma once

#include "cones/kinds/scalars.h"

namespace conewalk {

// The iteration keeps X = −Y, so H is the identity, and the Schur matrix gains P = A Aᵀ.
template <class T>
class Squares : public Cone<T> {
 public:
  explicit Squares(const Run<T>& run) : n_(run.rows()) {
    std::fill_n(&run.terms.weights[run.firstTerm()], n_, T(1));
  }

  bool factorPrimal(const T*, T, const T*) override { return true; }
  bool factorDual(const T*, T, const T*) override { return true; }

  void settle(T* X, const T* Y) override {
    for (int i = 0; i < n_; ++i) X[i] = -Y[i];
    x_ = X;
  }

  void linearise() override {}
  void setSecondOrder(T*, const T*) override {}

  void primalStep(Aim<T> aim, const T* dY, Extent, T* dX) override {
    for (int i = 0; i < n_; ++i) dX[i] = aim.isAlongTau ? x_[i] - dY[i] : -dY[i];
  }

  void apply(const T* V, T* out) override { std::copy_n(V, n_, out); }
  double flopsToApplyH() const override { return 50.0 * n_; }

  double primalBound(T*, BoundSearch search) override { return search.cap; }
  double dualBound(const T*, BoundSearch search) override { return search.cap; }

 private:
  int n_;
  const T* x_ = nullptr;
};

// A quadratic objective: no cone, but ½‖X‖² is added to ⟨C, X⟩ and ½‖Y‖² taken from bᵀy.
struct SquaresKind : UnboundedRows {
  template <class T>
  T penalty(const T* x) const {
    return 0.5 * dot(block.order, x, x);
  }

  void addTerms(std::vector<Couplings::Term>& terms, bool) const {
    terms.insert(terms.end(), block.order, {Couplings::Kind::Scalar, 1, 1});
  }
  bool joins(const Block&, bool) const { return false; }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    return std::make_unique<Squares<T>>(run);
  }
};

}  // namespace conewalk
