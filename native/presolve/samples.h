#pragma once

#include <random>

#include "problem/problem.h"
#include "sparse/elimination.h"

namespace conewalk {

// Weights for C and each Aᵢ, drawn at random among those whose sum is zero in the free blocks.
// They come one set after another, and there are none if the equalities resist `Elimination`.
inline std::vector<double> sampleEqualities(const Problem& problem, int count, double mostFlops) {
  std::vector<size_t> firstRow{0};
  for (const Block& block : problem.blocks)
    firstRow.push_back(firstRow.back() + (block.kind == Block::Free ? block.order : 0));
  std::vector<Elimination::Row> rows(firstRow.back());
  for (size_t e = 0; e < problem.block.size(); ++e)
    if (const int k = problem.block[e]; problem.blocks[k].kind == Block::Free)
      rows[firstRow[k] + problem.row[e]].push_back(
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
