#pragma once

#include <memory>

#include "cones/cone_product.h"
#include "schur/newton_system.h"

namespace conewalk {

struct Reduced {
  std::unique_ptr<NewtonSystem<double>> system;
  double order = 0;
};

// A dense Newton system without the entries of Δy that the equalities settle. There is none where
// the complement of `DenseSystem`, which takes `flops`, is about as quick.
Reduced eliminateEqualities(ConeProduct<double>& cones, double flops);

}  // namespace conewalk
