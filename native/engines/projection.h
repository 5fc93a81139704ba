#pragma once

#include "linalg/matrix.h"
#include "problem/block.h"

namespace conewalk {

// Numbers are packed, with those off a matrix's diagonal times √2, so that lengths are Frobenius's.
// This gives the point of the block's cone that is nearest to w, and a matrix's rank.
int project(const Block& block, const double* w, double* x);
// The lower triangle of the matrix whose numbers those are.
void unpackScaled(const double* w, Matrix<double> A);

// Whether each row of the block is a cone by itself, and whether it is a term of the objective.
bool isSeparable(const Block& block);
bool isObjective(const Block& block);
// Whether X may be anything, and Y is zero.
bool isFree(const Block& block);

}  // namespace conewalk
