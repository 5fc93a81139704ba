#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "problem/block.h"
#include "problem/numbers.h"

namespace conewalk {

// A view of the caller's arrays. Matrix 0 is C and matrix i is Aᵢ. Entries are those of the upper
// triangles, or of folded squares, in strictly ascending order of (matrix, block, row, column).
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
    if (row[e] < 0 || row[e] >= home.order || column[e] < home.firstRow(row[e]) ||
        column[e] >= home.order)
      return "is outside the upper triangle of its block";
    if (!home.isMatrix && row[e] != column[e]) return "is off the diagonal of a diagonal block";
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
