#pragma once

#include <span>
#include <vector>

#include "linalg/dense.h"
#include "schur/schur_entries.h"

namespace conewalk {

// Calls add(a, b, value) for the entries of weight × G Gᵀ with a ≥ b, in packed order. `Gt` is Gᵀ.
template <class T, class Add>
void forEachOuterEntry(Matrix<T> Gt, T weight, Add add) {
  // A width that is known at compile time takes a third of the time.
  const auto run = [&](auto width) {
    for (int b = 0; b < Gt.columns; ++b)
      for (int a = b; a < Gt.columns; ++a) {
        T sum = Gt(0, a) * Gt(0, b);
        for (int k = 1; k < width; ++k) sum += Gt(k, a) * Gt(k, b);
        add(a, b, weight * sum);
      }
  };
  if constexpr (std::is_same_v<T, double>) {
    if (Gt.rows == 1) return run(std::integral_constant<int, 1>{});
    if (Gt.rows == 3) return run(std::integral_constant<int, 3>{});
    if (Gt.rows == 4) return run(std::integral_constant<int, 4>{});
  }
  run(Gt.rows);
}

// Adds terms weight × G Gᵀ to a dense matrix. Those with long columns are gathered into products.
template <class T>
class OuterSum {
 public:
  explicit OuterSum(const SchurEntries<T>& M) : M_(M) {}

  // Row k of G belongs to row support[k] of the matrix, and those ascend.
  void add(std::span<const int> support, Matrix<T> Gt, T weight) {
    if (support.size() <= 16 + static_cast<size_t>(M_.order) / 6 || weight < 0.0)
      return forEachOuterEntry(Gt, weight, [&](int a, int b, T value) {
        M_.add(support[a], support[b], value);
        if (!M_.symmetric && a != b) M_(support[b], support[a]) += value;
      });
    const T root = sqrt(weight);
    for (int k = 0; k < Gt.rows; ++k) {
      gathered_.resize(gathered_.size() + M_.order);
      T* column = &gathered_[gathered_.size() - M_.order];
      for (int a = 0; a < Gt.columns; ++a) column[support[a]] = root * Gt(k, a);
      if (gathered_.size() == kColumnsAtOnce * M_.order) finish();
    }
  }

  void finish() {
    if (gathered_.empty()) return;
    const Matrix<T> A(gathered_.data(), M_.order, static_cast<int>(gathered_.size() / M_.order));
    if (M_.share) {
      std::vector<T> left, right;
      multiply(rowsOf(A, M_.share->rows, left), Form::Plain, rowsOf(A, M_.share->columns, right),
               Form::Transposed, M_.held(), true);
    } else if (M_.symmetric)
      gram(A, Form::Plain, M_.dense(), true);
    else
      multiply(A, Form::Plain, A, Form::Transposed, M_.dense(), true);
    gathered_.clear();
  }

 private:
  static constexpr size_t kColumnsAtOnce = 256;

  static Matrix<T> rowsOf(Matrix<T> A, const Share::Axis& axis, std::vector<T>& storage) {
    for (int k = 0; k < A.columns; ++k)
      for (int i : axis.own) storage.push_back(A(i, k));
    return {storage.data(), axis.size(), A.columns};
  }

  SchurEntries<T> M_;
  std::vector<T> gathered_;
};

}  // namespace conewalk
