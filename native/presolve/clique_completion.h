#pragma once

#include <span>
#include <vector>

namespace conewalk {

// The first `own` rows are in no later clique, and the others are all in one.
struct CliqueRows {
  std::vector<int> rows;
  int own;
};

// Fills in the entries of a packed X that no clique covers, so that its determinant is greatest
// (Grone, Johnson, Sá and Wolkowicz, 1984). Where a clique is a little outside its cone, X is left
// at most twice as far outside.
void completeFromCliques(double* X, int order, const std::vector<CliqueRows>& cliques);

}  // namespace conewalk
