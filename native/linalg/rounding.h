#pragma once

#include <cstring>
#include <vector>

#include "linalg/dense.h"

namespace conewalk {

// Rounds A to the next precision down, within the first half of its own memory. Column j is needed
// from the row firstRow(j) on, and its entry i is multiplied by scale(i, j).
template <class T, class FirstRow, class Scale>
Matrix<typename Coarser<T>::Type> roundInPlace(Matrix<T> A, FirstRow firstRow, Scale scale) {
  using Coarse = typename Coarser<T>::Type;
  const Matrix<Coarse> out(reinterpret_cast<Coarse*>(A.data), A.rows, A.columns);
  // Column j lands on column j / 2, which an earlier wave has read.
  for (int left = 0, right = 1; left < A.columns; left = right, right *= 2) {
    const int count = std::min(right, A.columns) - left;
    parallelRanges(count, 0.5 * kSlowdown<T> * count * A.rows, 4, [&](size_t first, size_t end) {
      std::vector<Coarse> column(A.rows);
      for (int j = left + static_cast<int>(first); j < left + static_cast<int>(end); ++j) {
        const int top = firstRow(j);
        for (int i = top; i < A.rows; ++i) column[i] = Coarser<T>::round(A(i, j) * scale(i, j));
        std::memcpy(out.column(j) + top, column.data() + top, (A.rows - top) * sizeof(Coarse));
      }
    });
  }
  return out;
}

}  // namespace conewalk
