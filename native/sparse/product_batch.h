#pragma once

#include <algorithm>

#include "linalg/dense.h"

namespace conewalk {

// Gathers thin products for one target, padded with zeros, and adds them as one matrix product.
// That pays where many leaves of the elimination tree share a dense border.
template <class T>
class ProductBatch {
 public:
  static constexpr int kDepth = 32;

  // `work` has room for kDepth columns of target.rows + target.columns numbers.
  ProductBatch(Part<T> target, T* work)
      : target_(target),
        both_{work, target.rows + target.columns, kDepth, target.rows + target.columns} {}

  // Whether a product of this size fills enough of the target to be worth its padding.
  bool suits(int rows, int columns) const {
    return std::is_same_v<T, double> && columns >= kFewestColumns &&
           kMostPadding * rows * columns >= 1.0 * target_.rows * target_.columns;
  }

  // target(rows[i] − top, columns[j] − left) += sign (A Bᵀ)(i, j), by the next `flush`.
  void add(double sign, Part<T> A, Part<T> B, const int* rows, int top, const int* columns,
           int left) {
    for (int k = 0; k < A.columns; ++k) {
      T *const a = &both_(0, count_), *const b = a + target_.rows;
      std::fill_n(a, both_.rows, T(0));
      for (int i = 0; i < A.rows; ++i) a[rows[i] - top] = A(i, k);
      for (int j = 0; j < B.rows; ++j) b[columns[j] - left] = sign * B(j, k);
      if (++count_ == kDepth) flush();
    }
  }

  void flush() {
    if (count_ == 0) return;
    multiplyParts(1, both_.part(0, 0, target_.rows, count_),
                  both_.part(target_.rows, 0, target_.columns, count_), target_, true);
    count_ = 0;
  }

 private:
  static constexpr int kFewestColumns = 8;
  // A matrix product is about this many times as fast as scattered sums.
  static constexpr double kMostPadding = 5;

  Part<T> target_, both_;
  int count_ = 0;
};

}  // namespace conewalk
