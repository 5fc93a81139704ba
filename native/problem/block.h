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
    Hermitian,
    kCount
  };
  Kind kind;
  int order;
  // Whether it is a matrix. Any other block is a vector, which is stored as a diagonal.
  bool isMatrix;
  // Of a power cone.
  double exponent = 0;

  // Whether it is a whole square, which holds a complex matrix as linalg/folded.h describes.
  bool isFolded() const { return kind == Hermitian; }
  // Column j stores the rows from the first of these up to the second.
  int firstRow(int j) const { return isFolded() ? 0 : j; }
  int endRow(int j) const { return isMatrix ? order : j + 1; }

  size_t packedLength() const {
    return isMatrix && !isFolded() ? packedSize(order) : denseLength();
  }
  size_t denseLength() const { return isMatrix ? static_cast<size_t>(order) * order : order; }
  size_t packedPosition(int i, int j) const {
    return isMatrix && !isFolded() ? packedIndex(order, i, j) : denseIndex(i, j);
  }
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
