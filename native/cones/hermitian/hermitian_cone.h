#pragma once

#include <memory>

#include "cones/cone.h"

namespace conewalk {

// A Hermitian block over complex LAPACK, in double. Null where its real form must serve instead.
std::unique_ptr<Cone<double>> makeHermitianCone(const Pattern& pattern,
                                                const std::vector<Slice<double>>& slices,
                                                Direction direction, Scratch<double>& scratch,
                                                AssemblyScratch<double>& assemblyScratch);

}  // namespace conewalk
