#pragma once

#include <vector>

#include "problem/problem.h"

namespace conewalk {

// What presolve, the start and the estimates ask of the entries, from one pass over them.
// src/native/addon.ts describes each field.
struct Survey {
  explicit Survey(const Problem& problem);

  std::vector<int> leaders, hasDiagonal, rowTerms, slices, entries;
  std::vector<double> rowSizes, matrixSizes, traces, demands;
  double least = INFINITY, largestNorm = 0;
};

// The rows of some blocks of vectors, numbered one after another. See src/native/addon.ts.
struct RowLists {
  RowLists(const Problem& problem, std::span<const int32_t> isWanted, bool listsCost);

  std::vector<int> starts, keys, entries;
  std::vector<double> values, constants;
};

}  // namespace conewalk
