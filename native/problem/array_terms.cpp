#include "problem/array_terms.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

namespace conewalk {

std::ptrdiff_t gatherTerms(const ConicArrays& arrays, int32_t* row, int32_t* variable,
                           double* value) {
  const auto areBelow = [](std::span<const int32_t> indices, size_t end) {
    return std::ranges::all_of(indices,
                               [end](int32_t i) { return static_cast<uint32_t>(i) < end; });
  };
  if (!areBelow(arrays.rows, arrays.b.size()) || !areBelow(arrays.columns, arrays.c.size()) ||
      !areBelow(arrays.coordinates, arrays.coordinateCount))
    return -1;

  // The objective's row and the constants' variable are −1.
  const auto forEachTerm = [&](auto visit) {
    for (int j = 0; j < std::ssize(arrays.c); ++j)
      if (arrays.c[j] != 0) visit(-1, j, arrays.c[j]);
    for (size_t i = 0; i < arrays.b.size(); ++i)
      if (arrays.b[i] != 0) visit(arrays.coordinates[i], -1, arrays.shares[i] * arrays.b[i]);
    for (size_t k = 0; k < arrays.values.size(); ++k)
      visit(arrays.coordinates[arrays.rows[k]], arrays.columns[k],
            -arrays.shares[arrays.rows[k]] * arrays.values[k]);
  };
  std::vector<size_t> next(arrays.coordinateCount + 2);
  forEachTerm([&](int i, int, double) { ++next[i + 2]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  forEachTerm([&](int i, int j, double number) {
    const size_t t = next[i + 1]++;
    std::tie(row[t], variable[t], value[t]) = std::tuple(i, j, number);
  });

  const std::ptrdiff_t length = next.back();
  std::vector<std::ptrdiff_t> latest(arrays.c.size() + 1, -1);
  for (std::ptrdiff_t t = 0; t < length; ++t) {
    std::ptrdiff_t& first = latest[variable[t] + 1];
    if (first >= 0 && row[first] == row[t])
      value[first] += std::exchange(value[t], 0);
    else
      first = t;
  }
  std::ptrdiff_t count = 0;
  for (std::ptrdiff_t t = 0; t < length; ++t) {
    std::tie(row[count], variable[count], value[count]) = std::tuple(row[t], variable[t], value[t]);
    count += value[t] != 0;
  }
  return count;
}

}  // namespace conewalk
