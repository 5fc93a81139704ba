#pragma once

#include <optional>

#include "presolve/magnitudes.h"

namespace conewalk {

// Ruiz's iteration, which brings the largest number of each matrix and row near 1.
inline Exponents levelLargest(const Magnitudes& magnitudes, Exponents x) {
  for (int sweep = 0; sweep < 30; ++sweep) {
    const Exponents largest = magnitudes.largest(x);
    if (largestMagnitude(largest) < 1) break;
    for (int k = 0; k < std::ssize(x); ++k) x[k] -= largest[k] / (k < magnitudes.firstRow ? 2 : 4);
  }
  return x;
}

// Curtis and Reid's scaling: least squares on the logarithms, by conjugate gradients. Unlike
// Ruiz's, its result does not depend on how the problem was scaled before.
inline Exponents leastSquares(const Magnitudes& magnitudes) {
  const Exponents diagonal = magnitudes.normalDiagonal();
  Exponents x = magnitudes.none(), search = x, preconditioned = x;
  Exponents residual = magnitudes.normalRightSide();
  double previous = std::numeric_limits<double>::infinity();
  for (int step = 0; step < 200; ++step) {
    for (size_t k = 0; k < x.size(); ++k)
      preconditioned[k] = residual[k] / std::max(diagonal[k], 1.0);
    if (largestMagnitude(preconditioned) < 0.01) break;
    const double energy = dot(residual, preconditioned);
    addScaled(x.size(), preconditioned.data(), energy / previous, search.data(), search.data());
    const Exponents image = magnitudes.normalProduct(search);
    const double length = energy / dot(search, image);
    axpy(length, search, x);
    axpy(-length, image, residual);
    previous = energy;
  }
  return x;
}

// C and b have no say in the rows' factors, since a margin such as ⪰ I is in the user's units.
inline Exponents unitFreeBalance(const Magnitudes& magnitudes) {
  const Magnitudes matrices = magnitudes.withoutSides();
  Exponents x = levelLargest(matrices, leastSquares(matrices));
  const Exponents largest = magnitudes.largest(x);
  x.front() = -largest.front();
  x.back() = -largest.back() / 2;
  return x;
}

// The exponents that equilibrate a problem, unless it is better left alone.
inline std::optional<Exponents> balance(const Problem& problem) {
  // Largest numbers that are this near 1 do no harm, and a range this wide suggests a mix of units.
  constexpr double kHarmlessBits = 10, kWideRangeBits = 20;
  const Magnitudes magnitudes(problem);
  Exponents start = magnitudes.none();
  const Exponents largest = magnitudes.largest(start);
  if (magnitudes.range(start) <= kWideRangeBits && largestMagnitude(largest) <= kHarmlessBits)
    return std::nullopt;

  start.front() = -largest.front();
  start.back() = -largest.back() / 2;
  const Exponents levelled = levelLargest(magnitudes, start);
  if (magnitudes.range(levelled) <= kHarmlessBits) return levelled;
  // Least squares undoes any choice of units, but entries that are mere noise mislead it.
  const Exponents unitFree = levelLargest(magnitudes, leastSquares(magnitudes));
  return magnitudes.spread(unitFree) < magnitudes.spread(levelled) ? unitFree : levelled;
}

}  // namespace conewalk
