#pragma once

// A Hermitian matrix R + iS of order n is stored folded into one real square: R on and below the
// diagonal, and S above it. It is semidefinite exactly when its real form D = [R, −S; S, R] is.
// Here D(i, j) is an entry of the lower triangle.

#include "linalg/vector.h"

namespace conewalk {

template <class T, class RealForm>
void unfold(int n, const T* folded, RealForm D) {
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < j; ++i, ++folded) D(n + j, i) = -(D(n + i, j) = *folded);
    D(n + j, j) = 0.0;
    for (int i = j; i < n; ++i, ++folded) D(i, j) = D(n + i, n + j) = *folded;
  }
}

// Where the two copies of a number differ, this takes their mean.
template <class T, class RealForm>
void fold(int n, RealForm D, T* folded) {
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i)
      *folded++ =
          timesPowerOfTwo<T>(i < j ? D(n + i, j) - D(n + j, i) : D(i, j) + D(n + i, n + j), 0.5);
}

}  // namespace conewalk
