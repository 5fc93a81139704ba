#pragma once

#include <limits>
#include <vector>

#include "linalg/profile.h"
#include "linalg/rounding.h"
#include "schur/schur_entries.h"

namespace conewalk {

// The factored dense Schur matrix M = A H Aᵀ. It is a preconditioner rather than the truth: where
// rounding or dependent constraints make M singular, a slightly shifted matrix stands in.
template <class T>
class SchurMatrix {
 public:
  // Where it is `assembled` at a higher order, assembly ends by reducing it in place.
  SchurMatrix(int order, bool symmetric, int assembled = 0)
      : assembled_(std::max(order, assembled)),
        M_(assembled_.data, order),
        symmetric_(symmetric),
        pivots_(order) {}

  // assemble(M) adds the matrix to zeros. A failed attempt assembles again, which is rare, and
  // saves keeping a copy.
  template <class Assemble>
  void factor(Assemble assemble) {
    const T smallestShift = 4 * std::numeric_limits<T>::epsilon();
    coarse_ = {};
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      build(assemble);
      const InPhase phase(Phase::SchurFactor);
      if (symmetric_ ? cholesky<T>(M_) : factorUnsymmetric()) return;
      shift_ = std::max<T>(smallestShift, shift_ * 10);
    }
    throw Breakdown("the Schur matrix could not be factored");
  }

  // Factors a symmetric M in the next precision down. False when that is too coarse.
  template <class Assemble>
  bool factorCoarsely(Assemble assemble) {
    build(assemble);
    const InPhase phase(Phase::SchurFactor);
    findScaling();
    coarse_ = roundInPlace(
        M_, [](int j) { return j; }, [this](int i, int j) { return scaling_[i] * scaling_[j]; });
    return cholesky(coarse_);
  }

  // The share of each diagonal entry that is added to it.
  T shift() const { return shift_; }

  // While it is being assembled.
  std::vector<T> diagonal() const {
    std::vector<T> entries(M_.rows);
    for (int i = 0; i < M_.rows; ++i) entries[i] = M_(i, i);
    return entries;
  }

  void solve(T* x) {
    if (coarse_.size() > 0) return solveCoarsely(x);
    if (!symmetric_) return solveFirstFactor(Matrix<T>(x, M_.rows, 1));
    solveTriangular<T>(M_, Form::Plain, x);
    solveTriangular<T>(M_, Form::Transposed, x);
  }

  // Whether `solveFirstFactor` gives L⁻¹ B for M = L Lᵀ, and not M⁻¹ B.
  bool hasTwoFactors() const { return symmetric_; }
  void solveFirstFactor(Matrix<T> B) const {
    if (symmetric_) return solveTriangular<T>(Side::Left, M_, Form::Plain, B);
    scaleRows(B);
    solveLu<T>(M_, pivots_.data(), B);
    scaleRows(B);
  }

 private:
  using Coarse = typename Coarser<T>::Type;
  static constexpr int kMostAttempts = 10;

  template <class Assemble>
  void build(Assemble assemble) {
    const InPhase phase(Phase::Assembly);
    const Matrix<T> A = assembled_;
    parallelFor(A.rows, 0.2 * A.size(),
                [&](int j) { std::fill(&A(symmetric_ ? j : 0, j), A.column(j + 1), T(0)); });
    assemble(SchurEntries<T>{A.rows, symmetric_, A.data});
    for (int i = 0; i < M_.rows; ++i) M_(i, i) = M_(i, i) == 0 ? T(1) : M_(i, i) * (1 + shift_);
  }

  void findScaling() {
    scaling_.resize(M_.rows);
    for (int i = 0; i < M_.rows; ++i) scaling_[i] = 1 / sqrt(abs(M_(i, i)));
  }

  void scaleRows(Matrix<T> B) const {
    for (int j = 0; j < B.columns; ++j)
      for (int i = 0; i < B.rows; ++i) B(i, j) *= scaling_[i];
  }

  // Pivoting, unlike Cholesky, depends on the scaling.
  bool factorUnsymmetric() {
    findScaling();
    for (int j = 0; j < M_.rows; ++j)
      for (int i = 0; i < M_.rows; ++i) M_(i, j) *= scaling_[i] * scaling_[j];
    if (!factorLu<T>(M_, pivots_.data())) return false;
    // Elimination goes on past a pivot that is all rounding error, where Cholesky would stop.
    for (int i = 0; i < M_.rows; ++i)
      if (!(abs(M_(i, i)) > std::numeric_limits<T>::epsilon())) return false;
    return true;
  }

  void solveCoarsely(T* x) {
    std::vector<Coarse> z(M_.rows);
    for (int i = 0; i < M_.rows; ++i) z[i] = Coarser<T>::round(x[i] * scaling_[i]);
    solveTriangular(coarse_, Form::Plain, z.data());
    solveTriangular(coarse_, Form::Transposed, z.data());
    for (int i = 0; i < M_.rows; ++i) x[i] = scaling_[i] * T(z[i]);
  }

  SquareMatrix<T> assembled_;
  Matrix<T> M_;
  Matrix<Coarse> coarse_;
  bool symmetric_;
  T shift_ = 0;
  std::vector<int> pivots_;
  std::vector<T> scaling_;
};

}  // namespace conewalk
