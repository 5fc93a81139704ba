#pragma once

// What judges a point, from the problem's entries alone. It shares nothing with the iteration's own
// residuals.

#include <array>
#include <vector>

#include "cones/block_matrix.h"

namespace conewalk {

// src/native/addon.ts describes each field.
struct Residuals {
  std::array<double, 4> cost{}, gain{};
  double gap = 0, primalResidual = 0, dualResidual = 0, complementarity = 0;
  double primalTerms = 0, dualTerms = 0, gapTerms = 0;
};

// ⟨U, V⟩ for packed matrices
template <class T>
T packedInner(const std::vector<Block>& blocks, const T* U, const T* V) {
  T sum = 0;
  for (const Block& block : blocks)
    for (int j = 0; j < block.order; ++j) {
      const size_t above = j - block.firstRow(j), length = block.endRow(j) - j;
      if (above > 0) sum += 2 * dot(above, U, V);
      U += above;
      V += above;
      sum += U[0] * V[0] + 2 * dot(length - 1, U + 1, V + 1);
      U += length;
      V += length;
    }
  return sum;
}

template <class T>
Residuals findResiduals(const Problem& problem, const PackedPoint<const double>& point,
                        double tau) {
  std::vector<size_t> offsets{0};
  for (const Block& block : problem.blocks)
    offsets.push_back(offsets.back() + block.packedLength());
  const Converted<T> X(point.X), y(point.y), Y(point.Y), b(problem.b);
  const auto square = [](double value) { return value * value; };
  Residuals out;
  out.primalTerms = square(largestMagnitude(point.X.limbs[0]));
  out.dualTerms = square(largestMagnitude(point.Y.limbs[0]));
  std::vector<T> r(point.y.size(), T(0)), s(point.Y.size(), T(0));
  T cost = 0;
  for (size_t e = 0; e < problem.value.size(); ++e) {
    const int i = problem.row[e], j = problem.column[e], matrix = problem.matrix[e];
    const size_t k =
        offsets[problem.block[e]] + problem.blocks[problem.block[e]].packedPosition(j, i);
    const T value = problem.value.get<T>(e), weight = matrix ? -y.data[matrix - 1] : T(1);
    const T primalTerm = value * X.data[k], dualTerm = value * weight;
    (matrix ? r[matrix - 1] : cost) += (i == j ? 1.0 : 2.0) * primalTerm;
    s[k] += (matrix ? 1 : tau) * dualTerm;
    if (matrix) out.primalTerms += square(toDouble(primalTerm));
    out.dualTerms += square(toDouble(dualTerm));
    out.gapTerms += square(toDouble(dualTerm) * toDouble(X.data[k]));
  }
  axpy(r.size(), T(-tau), b.data, r.data());
  axpy(s.size(), T(-1), Y.data, s.data());
  T gain = dot(r.size(), b.data, y.data);
  T penalties = 0;
  forEachBlock(problem.blocks, [&](const auto& kind, size_t at) {
    if constexpr (requires { kind.penalty(X.data); }) {
      const T ofX = tau * kind.penalty(X.data + at), ofY = tau * kind.penalty(Y.data + at);
      cost += ofX;
      gain -= ofY;
      penalties += ofX + ofY;
    }
  });
  out.gapTerms += square(toDouble(penalties));
  out.gap = toDouble(cost - gain);
  for (double& limb : out.cost) cost -= limb = toDouble(cost);
  for (double& limb : out.gain) gain -= limb = toDouble(gain);
  out.primalResidual = toDouble(norm(r));
  out.dualResidual = sqrt(toDouble(packedInner(problem.blocks, s.data(), s.data())));
  out.complementarity = toDouble(packedInner(problem.blocks, X.data, Y.data) + penalties);
  for (double* terms : {&out.primalTerms, &out.dualTerms, &out.gapTerms}) *terms = sqrt(*terms);
  return out;
}

}  // namespace conewalk
