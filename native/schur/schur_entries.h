#pragma once

#include "cluster/share.h"
#include "linalg/matrix.h"

namespace conewalk {

// The entries that assembly adds to: those of the dense Schur matrix, or those of one term alone,
// which are packed, and numbered within the term's support; or those of one rank's share.
template <class T>
struct SchurEntries {
  int order;
  bool symmetric;  // then only the lower triangle exists
  T* values;
  bool isOneTerm = false;
  const Share* share = nullptr;

  Matrix<T> dense() const { return {values, order}; }
  T* column(int j) const {
    return values + static_cast<size_t>(j) * order - (isOneTerm ? packedSize(j) : 0);
  }
  T& operator()(int i, int j) const { return column(j)[i]; }

  // The two that allow for a share.
  Matrix<T> held() const {
    return share ? Matrix<T>(values, share->rows.size(), share->columns.size()) : dense();
  }
  void add(int i, int j, const T& value) const {
    if (!share)
      (*this)(i, j) += value;
    else if (const int row = share->rows.place[i], at = share->columns.place[j]; (row | at) >= 0)
      held()(row, at) += value;
  }
};

}  // namespace conewalk
