#pragma once

// What judges a point in double, from the problem's entries alone. It shares nothing with the
// iteration's own residuals.

#include <vector>

#include "problem/problem.h"

namespace conewalk {

// src/native/addon.ts describes each field.
struct Residuals {
  double cost = 0, primalResidual = 0, dualResidual = 0, complementarity = 0;
  double primalTerms = 0, dualTerms = 0, gapTerms = 0;
};

// ⟨U, V⟩ for packed matrices
inline double packedInner(const std::vector<Block>& blocks, const double* U, const double* V) {
  double sum = 0;
  for (const Block& block : blocks)
    for (int j = 0; j < block.order; ++j) {
      const size_t length = block.isDense() ? block.order - j : 1;
      sum += U[0] * V[0] + 2 * dot(length - 1, U + 1, V + 1);
      U += length;
      V += length;
    }
  return sum;
}

inline Residuals findResiduals(const Problem& problem, std::span<const double> X,
                               std::span<const double> y, std::span<const double> Y, double tau) {
  std::vector<size_t> offsets{0};
  for (const Block& block : problem.blocks)
    offsets.push_back(offsets.back() + block.packedLength());
  const auto square = [](double value) { return value * value; };
  Residuals out;
  out.primalTerms = square(largestMagnitude(X));
  out.dualTerms = square(largestMagnitude(Y));
  std::vector<double> r(y.size()), s(Y.size());
  for (size_t e = 0; e < problem.value.size(); ++e) {
    const int i = problem.row[e], j = problem.column[e], matrix = problem.matrix[e];
    const size_t k =
        offsets[problem.block[e]] + problem.blocks[problem.block[e]].packedPosition(j, i);
    const double value = problem.value.get<double>(e), weight = matrix ? -y[matrix - 1] : 1;
    (matrix ? r[matrix - 1] : out.cost) += (i == j ? 1 : 2) * value * X[k];
    s[k] += (matrix ? weight : tau) * value;
    if (matrix) out.primalTerms += square(value * X[k]);
    out.dualTerms += square(value * weight);
    out.gapTerms += square(value * weight * X[k]);
  }
  for (size_t i = 0; i < r.size(); ++i) r[i] -= tau * problem.b.get<double>(i);
  axpy(s.size(), -1.0, Y.data(), s.data());
  out.primalResidual = norm(r);
  out.dualResidual = sqrt(packedInner(problem.blocks, s.data(), s.data()));
  out.complementarity = packedInner(problem.blocks, X.data(), Y.data());
  for (double* terms : {&out.primalTerms, &out.dualTerms, &out.gapTerms}) *terms = sqrt(*terms);
  return out;
}

}  // namespace conewalk
