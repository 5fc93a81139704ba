#pragma once

#include <vector>

#include "linalg/matrix.h"

namespace conewalk {

// How a block is stored. What its kind means is in cones/kinds.h.
struct Block {
  // In the order of src/cones/kinds.ts.
  enum Kind {
    Semidefinite,
    Diagonal,
    Free,
    Quadratic,
    Rotated,
    Exponential,
    DualExponential,
    Power,
    DualPower,
    Squares,
    kCount
  };
  Kind kind;
  int order;
  // Whether it is a matrix. Any other block is a vector, which is stored as a diagonal.
  bool isMatrix;
  // Of a power cone.
  double exponent = 0;

  size_t packedLength() const { return isMatrix ? packedSize(order) : order; }
  size_t denseLength() const { return isMatrix ? static_cast<size_t>(order) * order : order; }
  size_t packedPosition(int i, int j) const { return isMatrix ? packedIndex(order, i, j) : i; }
  size_t denseIndex(int i, int j) const {
    return isMatrix ? static_cast<size_t>(j) * order + i : i;
  }
};

inline size_t packedLength(const std::vector<Block>& blocks) {
  size_t length = 0;
  for (const Block& block : blocks) length += block.packedLength();
  return length;
}

inline size_t totalOrder(const std::vector<Block>& blocks) {
  size_t order = 0;
  for (const Block& block : blocks) order += block.order;
  return order;
}

}  // namespace conewalk
