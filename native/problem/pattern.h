#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace conewalk {

// The places of one semidefinite block; see Layout.
struct Pattern {
  int order = 0;
  std::span<const int> row, column;
  // The places that some Aᵢ touches, which are all that A(X) reads of X.
  std::vector<int> constrained;

  size_t size() const { return row.size(); }
  bool onDiagonal(size_t place) const { return row[place] == column[place]; }
};

}  // namespace conewalk
