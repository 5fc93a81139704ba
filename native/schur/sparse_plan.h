#pragma once

#include <optional>

#include "schur/couplings.h"
#include "sparse/factor_shape.h"

namespace conewalk {

// The pattern of the sparse Newton system. A term whose columns are too long to multiply out stands
// in its border instead, with a node for each column: [M, G; Gᵀ, −I / weight].
struct SparsePlan {
  // A free variable always has a node, and may be multiplied out as well.
  std::vector<bool> isMultipliedOut;
  // For each term, its first node, or −1. The constraints' own nodes come first.
  std::vector<int> firstNode;
  FactorShape shape;
  // How many entries the terms have together.
  double pairs;
};

// Empty when the matrix would have more than `mostEntries`.
std::optional<SparsePlan> planSparse(const Problem& problem, const Couplings& couplings,
                                     double longestColumn, double mostEntries);

}  // namespace conewalk
