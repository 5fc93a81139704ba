#pragma once

#include <optional>
#include <vector>

#include "linalg/dense.h"
#include "linalg/sparse_cholesky.h"

// Whether a packed symmetric matrix is positive definite.
namespace conewalk {

// By a sparse factorisation. Empty when the matrix or its factor is too full for that to pay.
inline std::optional<bool> isSparselyDefinite(int n, const double* packed) {
  if (n < 100) return std::nullopt;
  std::vector<int> rows, columns;
  std::vector<double> values;
  for (int j = 0; j < n; ++j) {
    for (int i = j; i < n; ++i, ++packed) {
      if (*packed == 0 && i > j) continue;
      rows.push_back(i);
      columns.push_back(j);
      values.push_back(*packed);
    }
    if (values.size() > 10 * static_cast<size_t>(n)) return std::nullopt;
  }
  SparseCholesky factor(n, rows, columns);
  if (!factor.beatsDense()) return std::nullopt;
  return factor.factor(values.data());
}

// A Cholesky factorisation of the rows that have entries off the diagonal.
template <class T>
bool isDefinite(int n, const T* packed) {
  if constexpr (std::is_same_v<T, double>)
    if (const auto answer = isSparselyDefinite(n, packed)) return *answer;
  std::vector<char> isCoupled(n);
  const T* entry = packed;
  for (int j = 0; j < n; ++j) {
    if (!(*entry++ > 0.0)) return false;
    for (int i = j + 1; i < n; ++i)
      if (*entry++ != 0.0) isCoupled[i] = isCoupled[j] = true;
  }
  std::vector<int> rows;
  for (int i = 0; i < n; ++i)
    if (isCoupled[i]) rows.push_back(i);
  const SquareMatrix<T> A(static_cast<int>(rows.size()));
  for (int j = 0; j < A.rows; ++j) {
    const T* column = packed + packedIndex(n, rows[j], rows[j]) - rows[j];
    for (int i = j; i < A.rows; ++i) A(i, j) = column[rows[i]];
  }
  return cholesky<T>(A);
}

}  // namespace conewalk
