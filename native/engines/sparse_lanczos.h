#pragma once

#include "engines/symmetric_pattern.h"

namespace conewalk {

struct LowSpectrum {
  enum Sign { Undecided, Definite, Indefinite };
  Sign sign = Undecided;
  int steps = 0;
  // The lowest Ritz values, ascending, and as many of their vectors as were asked for, in turn.
  std::vector<double> values, vectors;
};

// Lanczos from a random start, until it shows whether the matrix is positive definite, or for
// `mostSteps`. It keeps no basis, so vectors take a second pass; they come for negative values
// only.
LowSpectrum lowSpectrum(const SymmetricPattern& pattern, std::span<const double> values,
                        int leastSteps, int mostSteps, int mostVectors);

}  // namespace conewalk
