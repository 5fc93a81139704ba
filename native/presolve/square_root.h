#pragma once

#include <optional>
#include <vector>

#include "presolve/dependence.h"

namespace conewalk {

// P = Σ weights[k] vₖ vₖᵀ, for independent sparse vectors.
struct SquareRoot {
  std::vector<double> starts{0}, keys, values, weights;
};

// Of the matrix with these upper rows. Empty unless it is positive semidefinite, but for rounding.
// An entry that is alone in its row becomes a weight, and so is not rounded.
std::optional<SquareRoot> squareRoot(const SparseVectors& upper);

}  // namespace conewalk
