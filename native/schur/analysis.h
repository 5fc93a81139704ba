#pragma once

#include <optional>

#include "schur/sparse_plan.h"

namespace conewalk {

// What is settled about a problem's Newton system from its pattern alone, before any memory is
// taken for its numbers.
class Analysis {
 public:
  // No pattern is built that would take more than `mostBytes`.
  Analysis(const Problem& problem, bool symmetric, bool smallAsColumns, double mostBytes);

  const Couplings couplings;
  const bool symmetric;
  // Empty where the dense system is cheaper.
  std::optional<SparsePlan> sparse;
  // Of one factorisation; the numbers that the system stores; and what else it takes.
  double flops = 0, numbers = 0, indexBytes = 0;

 private:
  void count();
};

}  // namespace conewalk
