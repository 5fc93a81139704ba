#pragma once

#include <random>

#include "schur/couplings.h"
#include "sparse/elimination.h"

namespace conewalk {

// Weights for C and each Aᵢ, drawn at random among those whose sum is zero in the free blocks.
// They come one set after another, and there are none if the equalities resist `Elimination`.
inline std::vector<double> sampleEqualities(const Problem& problem, int count, double mostFlops) {
  const Couplings couplings(problem, false);
  const std::vector<int>& free = couplings.freeTerms;
  std::vector<Elimination::Row> rows(free.size());
  for (size_t e = 0; e < problem.block.size(); ++e)
    if (const int first = couplings.firstTerm[problem.block[e]];
        couplings.terms[first].kind == Couplings::Kind::Free)
      rows[std::ranges::lower_bound(free, first) - free.begin() + problem.row[e]].push_back(
          {problem.matrix[e], problem.value.get<double>(e)});
  const size_t length = problem.b.size() + 1;
  const auto elimination = Elimination::of(std::move(rows), static_cast<int>(length), mostFlops);
  if (!elimination) return {};

  std::vector<double> samples(count * length);
  std::mt19937 random;  // a fixed seed, so that runs repeat
  for (double* y = samples.data(); count-- > 0; y += length) {
    for (int i : elimination->kept) y[i] = static_cast<double>(random()) / random.max() - 0.5;
    elimination->forEachInT([&](int k, int j, double value) {
      y[elimination->solved[k]] -= value * y[elimination->kept[j]];
    });
  }
  return samples;
}

}  // namespace conewalk
