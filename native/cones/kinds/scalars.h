#pragma once

#include <algorithm>

#include "cones/run.h"

namespace conewalk {

// What the kinds share whose every row stands by itself.
struct ScalarRows {
  static constexpr bool kIsMatrix = false;
  Block block;

  bool isValid() const { return block.order >= 1; }
  std::pair<int, int> scalingRows(int row, int) const { return {row, row}; }
  int eigenvalueCount() const { return block.order; }

  template <class T>
  void eigenvalues(const T* x, T* values) const {
    std::partial_sort_copy(x, x + block.order, values, values + block.order);
  }
};

// Those whose X may be any vector.
struct UnboundedRows : ScalarRows {
  int degree() const { return 0; }
  double identity(int) const { return 0; }

  template <class T>
  bool isInside(const T*) const {
    return true;
  }
  template <class T>
  T violation(const T*) const {
    return 0;
  }
  bool invert(const double*, double*) const { return true; }
  void project(double*) const {}
};

}  // namespace conewalk
