#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "linalg/matrix.h"
#include "problem/numbers.h"

namespace conewalk {

struct Block {
  // src/problem/problem.ts describes the kinds. All but the first are stored as a diagonal.
  enum Kind { Semidefinite, Diagonal, Free, Quadratic, Rotated };
  Kind kind;
  int order;

  bool isDense() const { return kind == Semidefinite; }
  bool isQuadratic() const { return kind == Quadratic || kind == Rotated; }
  // Whether each row is a cone, or a free variable, by itself.
  bool isScalars() const { return isDense() ? order == 1 : !isQuadratic(); }
  int eigenvalueCount() const { return isQuadratic() ? 2 : order; }
  size_t packedLength() const { return isDense() ? packedSize(order) : order; }
  size_t denseLength() const { return isDense() ? static_cast<size_t>(order) * order : order; }
  size_t packedPosition(int i, int j) const { return isDense() ? packedIndex(order, i, j) : i; }
  size_t denseIndex(int i, int j) const {
    return isDense() ? static_cast<size_t>(j) * order + i : i;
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

// A view of the caller's arrays. Matrix 0 is C and matrix i is Aᵢ. Entries are those of the upper
// triangles, in strictly ascending order of (matrix, block, row, column).
struct Problem {
  std::vector<Block> blocks;
  Numbers b;
  std::span<const int32_t> matrix, block, row, column;
  Numbers value;

  int constraints() const { return static_cast<int>(b.size()); }

  void validate() const {
    for (const auto& indices : {matrix, block, row, column})
      if (indices.size() != value.size())
        throw std::invalid_argument("the entry arrays differ in length");
    for (size_t e = 0; e < value.size(); ++e)
      if (const char* fault = faultOf(e))
        throw std::invalid_argument("entry " + std::to_string(e) + " " + fault);
  }

 private:
  const char* faultOf(size_t e) const {
    if (matrix[e] < 0 || matrix[e] > constraints()) return "names a matrix that does not exist";
    if (block[e] < 0 || block[e] >= std::ssize(blocks)) return "names a block that does not exist";
    const Block& home = blocks[block[e]];
    if (row[e] < 0 || row[e] > column[e] || column[e] >= home.order)
      return "is outside the upper triangle of its block";
    if (!home.isDense() && row[e] != column[e]) return "is off the diagonal of a diagonal block";
    const auto key = [this](size_t k) { return std::tie(matrix[k], block[k], row[k], column[k]); };
    if (e > 0 && key(e - 1) >= key(e)) return "is out of order or repeated";
    return nullptr;
  }
};

// X and Y hold each block in turn: packed, or only the diagonal of a diagonal block.
template <class Double>
struct PackedPoint {
  Limbs<Double> X, y, Y;
};

}  // namespace conewalk
