#pragma once

#include <type_traits>

#include "schur/dense_system.h"
#include "schur/reduced_system.h"
#include "schur/sparse_system.h"

namespace conewalk {

// A Newton system, and what it costs in flops of a dense product.
template <class T>
struct SystemChoice {
  std::unique_ptr<NewtonSystem<T>> system;
  double factorFlops, solveFlops;
  bool canFactorCoarsely;
};

// `own` is one to use in place of the plain dense system.
template <class T>
SystemChoice<T> chooseSystem(ConeProduct<T>& cones, const Analysis& analysis,
                             std::unique_ptr<NewtonSystem<T>> own) {
  // A triangular solve is bound by memory, and costs as much as this for each entry.
  constexpr double kFlopsPerEntry = 20;
  const double m = analysis.couplings.constraints, free = cones.freeVariables().size();
  if (analysis.sparse)
    return {std::make_unique<SparseSystem<T>>(cones, *analysis.sparse), analysis.flops,
            3 * kFlopsPerEntry * analysis.sparse->shape.entries, false};
  if constexpr (std::is_same_v<T, double>)
    if (!own && free > 0 && analysis.symmetric)
      if (Reduced reduced = eliminateEqualities(cones, analysis.flops); reduced.system)
        return {std::move(reduced.system), std::pow(reduced.order, 3) / 3,
                kFlopsPerEntry * m * reduced.order / 2, true};
  if (!own) own = std::make_unique<DenseSystem<T>>(cones, analysis.symmetric);
  const double solves = free > 0 ? 4 : 1;
  return {std::move(own), analysis.flops, solves * kFlopsPerEntry * m * m / 2,
          analysis.symmetric && free == 0};
}

}  // namespace conewalk
