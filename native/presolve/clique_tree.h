#pragma once

#include <optional>

#include "problem/problem.h"
#include "sparse/supernodes.h"

namespace conewalk {

// Overlapping sets of a block's rows, such that each entry of the data lies within one. A clique is
// a supernode's own rows and those below them, which its parent has too.
struct CliqueTree {
  int block;
  Supernodes cliques;
  // The predicted flops of an iteration that the cliques leave for factoring the Newton system,
  // before the whole block would be as quick.
  double flopsToSpare;
};

// For the semidefinite blocks that should be much quicker to solve by cliques than whole. More
// are for a direction that `needsEigenvectors` of each block in every iteration.
std::vector<CliqueTree> cliqueTrees(const Problem& problem, bool needsEigenvectors);

}  // namespace conewalk
