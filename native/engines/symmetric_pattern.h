#pragma once

#include <span>
#include <vector>

#include "engines/ranges.h"
#include "linalg/matrix.h"

namespace conewalk {

// Both triangles of a symmetric pattern, by rows. Row i has the slots from starts[i] up to
// starts[i + 1], in ascending order of their columns, and a matrix has one number for each slot.
struct SymmetricPattern {
  std::vector<int> starts, columns;
  // The slot of each row's diagonal entry, and of each slot's transpose.
  std::vector<int> diagonal, mirror;

  int order() const { return static_cast<int>(diagonal.size()); }
  size_t slots() const { return columns.size(); }
};

}  // namespace conewalk
