#pragma once

#include <memory>
#include <type_traits>

#include "linalg/sparse_cholesky.h"
#include "problem/pattern_algebra.h"

namespace conewalk {

// One block of Y, factored: as a sparse matrix where its pattern allows, and otherwise densely.
template <class T>
class SlackFactor {
 public:
  SlackFactor(PatternAlgebra<T>& algebra, Scratch<T>& scratch)
      : algebra_(algebra),
        scratch_(scratch),
        n_(algebra.pattern().order),
        values_(algebra.pattern().size()),
        L_(n_),
        inverse_(n_) {
    if (!kCanBeSparse || !algebra.isSparse() || n_ < kSmallestSparseOrder) return;
    sparse_ = std::make_unique<SparseCholesky>(n_, algebra.pattern().row, algebra.pattern().column);
    // An iteration's sparse solves do 4 flops for each nonzero where products do 2 for each entry,
    // at about a third of the rate. The factorisation runs at a thirtieth of it.
    if (6 * sparse_->nonzeros() + 6 * sparse_->flops() / n_ > L_.size()) sparse_.reset();
  }

  bool isSparse() const { return sparse_ != nullptr; }

  // Factors Y + α ΔY; false when that is not positive definite.
  bool factor(const T* Y, T alpha, const T* dY) {
    addScaled(values_.size(), Y, alpha, dY, values_.data());
    hasDense_ = false;
    if constexpr (kCanBeSparse)
      if (sparse_) return sparse_->factor(values_.data());
    return factorDensely();
  }

  // The dense L with Y = L Lᵀ, for the few things that need it.
  Matrix<T> dense() {
    if (!hasDense_ && !factorDensely())
      throw Breakdown("the iterate is singular to working precision");
    return L_;
  }

  // x = F⁻¹ x or F⁻ᵀ x, for some F with Y = F Fᵀ.
  void solve(Form form, T* x) const {
    if constexpr (kCanBeSparse)
      if (sparse_)
        return form == Form::Plain ? sparse_->solveForward(x) : sparse_->solveBackward(x);
    solveTriangular<T>(L_, form, x);
  }

  void updateInverse() {
    if (!sparse_) return invertFromCholesky<T>(L_, inverse_);
    divideByStrips(inverse_, [this](int first, Matrix<T> strip) {
      strip.setZero();
      for (int i = first; i < std::min(first + strip.rows, n_); ++i) strip(i - first, i) = 1.0;
    });
  }

  // What `divideByStrips` takes.
  double nanosecondsToDivide() const { return 0.2 * n_ * sparse_->nonzeros() + 2.0 * L_.size(); }

  Matrix<T> inverse() const { return inverse_; }

  // out = Z Y⁻¹ by the sparse factor. fill(first, strip) supplies the rows of Z from `first` on,
  // a few at a time, so that they never leave the cache.
  template <class Fill>
  void divideByStrips(Matrix<T> out, Fill fill) const {
    if constexpr (kCanBeSparse) {
      constexpr int kRows = SparseCholesky::kStripRows;
      parallelFor((n_ + kRows - 1) / kRows, nanosecondsToDivide(), [&](int task) {
        const auto storage = scratch_.take(kRows, n_);
        fill(task * kRows, storage);
        sparse_->solveStrip(storage.data);
        copyFromStrip<T>(storage, out, task * kRows);
      });
    }
  }

 private:
  static constexpr bool kCanBeSparse = std::is_same_v<T, double>;
  static constexpr int kSmallestSparseOrder = 100;

  bool factorDensely() {
    algebra_.expandLower(values_.data(), L_);
    return hasDense_ = cholesky<T>(L_);
  }

  PatternAlgebra<T>& algebra_;
  Scratch<T>& scratch_;
  int n_;
  Buffer<T> values_;
  SquareMatrix<T> L_, inverse_;
  std::unique_ptr<SparseCholesky> sparse_;
  bool hasDense_ = false;
};

}  // namespace conewalk
