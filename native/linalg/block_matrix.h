#pragma once

// Operations on a whole block-diagonal matrix in packed storage, for use outside the iteration.

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "linalg/dense.h"
#include "linalg/jordan.h"
#include "linalg/sparse_cholesky.h"
#include "problem/problem.h"

namespace conewalk {

template <class T>
SquareMatrix<T> unpacked(const Block& block, const T* packed) {
  SquareMatrix<T> A(block.order);
  unpack<T>(packed, A);
  return A;
}

template <class T>
Jordan<T> algebraOf(const Block& block) {
  return {block.order, block.kind == Block::Rotated};
}

// Each block's eigenvalues in turn, ascending within a block. A quadratic cone has two.
template <class T>
void blockEigenvalues(const std::vector<Block>& blocks, const T* packed, T* values) {
  for (const Block& block : blocks) {
    if (block.isDense())
      eigenvalues<T>(unpacked(block, packed), values);
    else if (block.isQuadratic())
      std::tie(values[0], values[1]) = algebraOf<T>(block).eigenvalues(packed);
    else
      std::partial_sort_copy(packed, packed + block.order, values, values + block.order);
    packed += block.packedLength();
    values += block.eigenvalueCount();
  }
}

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
bool isDefinite(const Block& block, const T* packed) {
  const int n = block.order;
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

// Free blocks aside.
template <class T>
bool areDefinite(const std::vector<Block>& blocks, const T* packed) {
  for (const Block& block : blocks) {
    if (block.isDense() && !isDefinite(block, packed)) return false;
    if (block.isQuadratic() && !algebraOf<T>(block).isInside(packed)) return false;
    if (block.kind == Block::Diagonal && *std::min_element(packed, packed + block.order) <= 0)
      return false;
    packed += block.packedLength();
  }
  return true;
}

// max(0, −smallest eigenvalue), free blocks aside. Infinite where the eigenvalues overflow.
template <class T>
T coneViolation(const std::vector<Block>& blocks, const T* packed) {
  T violation = 0;
  for (const Block& block : blocks) {
    if (block.kind == Block::Diagonal) {
      violation = std::max(violation, -*std::min_element(packed, packed + block.order));
    } else if (block.isQuadratic()) {
      // t − ‖u‖, as the DIMACS errors have it, is √2 times the eigenvalue.
      violation = std::max(violation,
                           -Jordan<T>::kRootOfTwo * algebraOf<T>(block).eigenvalues(packed).first);
    } else if (block.isDense() && !isDefinite(block, packed)) {
      // The Cholesky factorisation settles the usual case at a fraction of the cost.
      std::vector<T> values(block.order);
      try {
        blockEigenvalues({block}, packed, values.data());
      } catch (const Breakdown&) {
        return std::numeric_limits<double>::infinity();
      }
      violation = std::max(violation, -values[0]);
    }
    packed += block.packedLength();
  }
  return violation;
}

// False, with `inverse` unfinished, when the matrix is not positive definite. Skips free blocks.
template <class T>
bool invertBlocks(const std::vector<Block>& blocks, const T* packed, T* inverse) {
  for (const Block& block : blocks) {
    if (block.kind == Block::Diagonal) {
      if (*std::min_element(packed, packed + block.order) <= 0) return false;
      std::transform(packed, packed + block.order, inverse, [](T v) { return 1 / v; });
    } else if (block.isQuadratic()) {
      const Jordan<T> cone = algebraOf<T>(block);
      if (!cone.isInside(packed)) return false;
      cone.mix(0, packed, 1 / cone.determinant(packed), packed, inverse);
    } else if (block.isDense()) {
      const SquareMatrix<T> L = unpacked(block, packed), A(block.order);
      if (!cholesky<T>(L)) return false;
      invertFromCholesky<T>(L, A);
      for (int j = 0; j < A.rows; ++j)
        std::copy(&A(j, j), A.column(j + 1), inverse + packedIndex(A.rows, j, j));
    }
    packed += block.packedLength();
    inverse += block.packedLength();
  }
  return true;
}

}  // namespace conewalk
