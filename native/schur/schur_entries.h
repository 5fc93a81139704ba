#pragma once

#include "linalg/matrix.h"

namespace conewalk {

// The entries that assembly adds to: those of the dense Schur matrix, or those of one term alone,
// which are packed, and numbered within the term's support.
template <class T>
struct SchurEntries {
  int order;
  bool symmetric;  // then only the lower triangle exists
  T* values;
  bool isOneTerm = false;

  Matrix<T> dense() const { return {values, order}; }
  T* column(int j) const {
    return values + static_cast<size_t>(j) * order - (isOneTerm ? packedSize(j) : 0);
  }
  T& operator()(int i, int j) const { return column(j)[i]; }
};

}  // namespace conewalk
