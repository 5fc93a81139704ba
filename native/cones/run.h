#pragma once

#include "cones/cone.h"
#include "problem/operator.h"
#include "schur/terms.h"

namespace conewalk {

// Consecutive blocks that one `Cone` is to iterate on, and what it may share with the others.
template <class T>
struct Run {
  int first, end;
  Direction direction;
  const Layout& layout;
  const Operator<T>& A;
  Terms<T>& terms;
  Scratch<T>& scratch;
  AssemblyScratch<T>& assemblyScratch;

  int firstTerm() const { return terms.couplings.firstTerm[first]; }
  // The parts of A in the first block, for an assembled term.
  std::vector<Slice<T>> slices() const {
    std::vector<Slice<T>> all;
    for (int i : terms.couplings.supports[firstTerm()])
      all.push_back(A.slice(i, layout.offsets[first].slack, layout.offsets[first + 1].slack));
    return all;
  }
  int rows() const { return static_cast<int>(layout.offsets[end].row - layout.offsets[first].row); }
};

}  // namespace conewalk
