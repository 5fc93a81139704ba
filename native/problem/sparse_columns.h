#pragma once

#include <numeric>
#include <vector>

#include "linalg/matrix.h"
#include "problem/pattern.h"

namespace conewalk {

// The nonzeros of a symmetric matrix V, both triangles by columns. Once an iterate is dual
// feasible, ΔY has none where only C has entries, and so is often far sparser than its pattern.
template <class T>
class SparseColumns {
 public:
  SparseColumns() = default;

  SparseColumns(const Pattern& pattern, const T* V) : starts_(pattern.order + 1) {
    const auto forEachNonzero = [&](auto visit) {
      for (size_t p = 0; p < pattern.size(); ++p) {
        if (V[p] == 0.0) continue;
        visit(pattern.row[p], pattern.column[p], V[p]);
        if (!pattern.onDiagonal(p)) visit(pattern.column[p], pattern.row[p], V[p]);
      }
    };
    forEachNonzero([this](int, int j, const T&) { ++starts_[j + 1]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    rows_.resize(starts_.back());
    values_.resize(starts_.back());
    std::vector<size_t> next = starts_;
    forEachNonzero([&](int i, int j, const T& value) {
      rows_[next[j]] = i;
      values_[next[j]++] = value;
    });
  }

  size_t nonzeros() const { return rows_.size(); }

  // out += column j of A V. A may be a strip of rows.
  void addProductColumn(Matrix<T> A, int j, T* out) const {
    const size_t first = starts_[j];
    addColumns(A, starts_[j + 1] - first, rows_.data() + first, values_.data() + first, out);
  }

  // y = V x
  void multiply(const T* x, T* y) const {
    for (size_t j = 0; j + 1 < starts_.size(); ++j) y[j] = dotColumn(j, x);
  }

  // uᵀ V w
  T between(const T* u, const T* w) const {
    T sum = 0;
    for (size_t j = 0; j + 1 < starts_.size(); ++j) sum += dotColumn(j, u) * w[j];
    return sum;
  }

 private:
  T dotColumn(size_t j, const T* x) const {
    const size_t first = starts_[j];
    return sparseDot(starts_[j + 1] - first, values_.data() + first, rows_.data() + first, x);
  }

  std::vector<size_t> starts_;
  std::vector<int> rows_;
  std::vector<T> values_;
};

}  // namespace conewalk
