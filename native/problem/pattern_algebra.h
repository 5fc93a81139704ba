#pragma once

#include "linalg/dense.h"
#include "linalg/profile.h"
#include "linalg/scratch.h"
#include "problem/sparse_columns.h"

namespace conewalk {

// A product over single entries runs about this many times slower, per flop, than a dense one.
constexpr size_t kSparsePenalty = 6;

// Arithmetic with symmetric matrices that are stored on a pattern.
template <class T>
class PatternAlgebra {
 public:
  PatternAlgebra(const Pattern& pattern, Scratch<T>& scratch)
      : pattern_(pattern), scratch_(scratch), n_(pattern.order) {}

  const Pattern& pattern() const { return pattern_; }
  bool isSparse() const { return areFew(pattern_.size()); }
  bool isSparse(const T* V) const {
    return isSparse() || areFew(pattern_.size() - std::count(V, V + pattern_.size(), T(0)));
  }

  void expandLower(const T* V, Matrix<T> out) const {
    for (int j = 0; j < n_; ++j) std::fill_n(&out(j, j), n_ - j, T(0));
    for (size_t p = 0; p < pattern_.size(); ++p) out(pattern_.row[p], pattern_.column[p]) = V[p];
  }

  void expand(const T* V, Matrix<T> out) const {
    expandLower(V, out);
    mirrorLower(out);
  }

  // out = A V, or out = start + A V
  void multiplyRight(Matrix<T> A, const T* V, Matrix<T> out, const Matrix<T>* start = nullptr) {
    if (!isSparse(V)) {
      const auto dense = scratch_.take(n_);
      expand(V, dense);
      if (start) out.copyFrom(*start);
      return multiply<T>(A, dense, out, start != nullptr);
    }
    const SparseColumns<T> sparse(pattern_, V);
    countFlops(2.0 * n_ * sparse.nonzeros());
    parallelRanges(n_, 0.2 * kSlowdown<T> * n_ * (n_ + sparse.nonzeros()), 4,
                   [&](size_t first, size_t end) {
                     for (int j = static_cast<int>(first); j < static_cast<int>(end); ++j) {
                       if (start)
                         std::copy_n(start->column(j), n_, out.column(j));
                       else
                         std::fill_n(out.column(j), n_, T(0));
                       sparse.addProductColumn(A, j, out.column(j));
                     }
                   });
  }

 private:
  bool areFew(size_t places) const {
    return 2 * places * kSparsePenalty < static_cast<size_t>(n_) * n_;
  }

  const Pattern& pattern_;
  Scratch<T>& scratch_;
  int n_;
};

}  // namespace conewalk
