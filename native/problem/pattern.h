#pragma once

#include <cstddef>
#include <vector>

namespace conewalk {

// The places in a block's lower triangle where Y may be nonzero: the diagonal, and wherever C, an
// Aᵢ or the start has an entry. Y, ΔY, C and s are stored as one number for each place.
struct Pattern {
  int order = 0;
  std::vector<int> row, column;
  // The places that some Aᵢ touches, which are all that A(X) reads of X.
  std::vector<int> constrained;

  size_t size() const { return row.size(); }
  bool onDiagonal(size_t place) const { return row[place] == column[place]; }
};

}  // namespace conewalk
