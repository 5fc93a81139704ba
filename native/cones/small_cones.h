#pragma once

#include <memory>

#include "cones/cone.h"
#include "schur/terms.h"

namespace conewalk {

// Whether `makeSmallCones` serves a direction. It is for double only.
inline bool hasSmallCones(Direction direction) {
  return direction == Direction::Hkm || direction == Direction::Nt;
}

// A run of semidefinite blocks of one small order, which have consecutive terms. The order is known
// at compile time there, so that a block costs about what its flops do.
std::unique_ptr<Cone<double>> makeSmallCones(int order, int count, Direction direction,
                                             Terms<double>& terms, int firstTerm);

}  // namespace conewalk
