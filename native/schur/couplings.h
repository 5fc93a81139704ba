#pragma once

#include "problem/problem.h"
#include "sparse/graph.h"

namespace conewalk {

// The Schur matrix is a sum of terms, and this is their pattern. A large semidefinite block's term
// is assembled entry by entry. Every other is weight × G Gᵀ, for a few dense columns G.
struct Couplings {
  enum class Kind : char {
    Assembled,
    // G is made anew at each iterate: a short quadratic cone, a small semidefinite block, or a long
    // cone's vector. The second of those two has a negative weight.
    Added,
    Subtracted,
    // G is one column of A.
    Scalar,
    // The same, with a weight that should be infinite.
    Free
  };
  struct Term {
    Kind kind;
    // Of G, and of the columns of A that it is made from, when those are kept with it.
    int width, sources;
  };

  // `smallAsColumns` is whether the direction and precision allow that form for small blocks.
  Couplings(const Problem& problem, bool smallAsColumns);

  int size() const { return static_cast<int>(terms.size()); }

  // Calls visit(entry, term, source) for each nonzero of A and each term that depends on it.
  template <class Visit>
  void forEachEntry(const Problem& problem, Visit visit) const {
    for (size_t e = 0; e < problem.value.size(); ++e) {
      if (problem.matrix[e] == 0 || problem.value.isZero(e)) continue;
      const int k = problem.block[e], first = firstTerm[k], count = firstTerm[k + 1] - first;
      const Block& block = problem.blocks[k];
      if (count == 1) {
        visit(e, first, block.packedPosition(problem.column[e], problem.row[e]));
        continue;
      }
      visit(e, first + problem.row[e], 0);
      for (int vector = block.order; vector < count; ++vector) visit(e, first + vector, 0);
    }
  }

  int constraints;
  std::vector<Term> terms;
  // For each term, the constraints that it couples, ascending.
  Lists supports;
  // For each block, with one more at the end.
  std::vector<int> firstTerm{0};
  std::vector<int> freeTerms;
};

}  // namespace conewalk
