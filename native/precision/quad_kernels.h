#pragma once

// The loops outside matrix products, for quad-double. Its own arithmetic normalises after each
// operation, with branches; these work on batches, and normalise once.

#include "linalg/matrix.h"
#include "precision/expansion.h"
#include "precision/extended.h"
#include "schur/lanes.h"

namespace conewalk {

using Quads = expansion::Batch<QuadDouble>;
static_assert(kLanes == expansion::kWidth);

template <class At>
QuadDouble dotInBatches(size_t n, const QuadDouble* a, At b) {
  Quads sums;
  expansion::inBatches(n, [&](size_t first, size_t count) {
    sums.addProducts({count, a + first}, {count, [&](size_t k) { return b(first + k); }});
  });
  return sums.total(std::min<size_t>(n, expansion::kWidth));
}

template <>
inline QuadDouble dot(size_t n, const QuadDouble* a, const QuadDouble* b) noexcept {
  return dotInBatches(n, a, [b](size_t k) { return b[k]; });
}

template <>
inline QuadDouble sparseDot(size_t n, const QuadDouble* values, const int* indices,
                            const QuadDouble* x) {
  return dotInBatches(n, values, [&](size_t k) { return x[indices[k]]; });
}

template <>
inline void addScaled(size_t n, const QuadDouble* x, QuadDouble a, const QuadDouble* y,
                      QuadDouble* out) noexcept {
  const Quads factor(a);
  expansion::inBatches(n, [&](size_t first, size_t count) {
    Quads sums(count, x + first);
    sums.addProducts(factor, {count, y + first});
    sums.store(count, out + first);
  });
}

template <>
inline void axpy(size_t n, QuadDouble a, const QuadDouble* x, QuadDouble* y) noexcept {
  addScaled(n, y, a, x, y);
}

template <>
inline void sparseAxpy(size_t n, QuadDouble a, const QuadDouble* values, const int* indices,
                       QuadDouble* y) {
  const Quads factor(a);
  expansion::inBatches(n, [&](size_t first, size_t count) {
    const auto at = [&](size_t k) -> QuadDouble& { return y[indices[first + k]]; };
    Quads sums(count, at);
    sums.addProducts(factor, {count, values + first});
    sums.store(count, at);
  });
}

template <>
inline void addColumns(Matrix<QuadDouble> A, size_t columns, const int* indices,
                       const QuadDouble* weights, QuadDouble* out) noexcept {
  expansion::inBatches(columns > 0 ? A.rows : 0, [&](size_t first, size_t count) {
    Quads sums(count, out + first);
    for (size_t k = 0; k < columns; ++k)
      sums.addProducts(Quads(weights[k]), {count, A.column(indices[k]) + first});
    sums.store(count, out + first);
  });
}

template <>
inline void tabulateProducts(const TableOrder& order, int from, Matrix<Lanes<QuadDouble>> factors,
                             bool accumulate, Lanes<QuadDouble>* table) {
  const int terms = factors.rows / 2;
  for (const auto [j, first, end] : order.runs)
    for (int p = first; p < end && order.lastUser[p] >= from; ++p) {
      const int i = order.row[p];
      Quads sums(accumulate ? kLanes : 0, table[p].lane);
      for (int t = 0; t < terms; ++t) {
        sums.addProducts({kLanes, factors(t, i).lane}, {kLanes, factors(terms + t, j).lane});
        sums.addProducts({kLanes, factors(t, j).lane}, {kLanes, factors(terms + t, i).lane});
      }
      sums.store(kLanes, table[p].lane);
    }
}

template <>
inline void contractTable(size_t count, const size_t* starts, const int* places,
                          const QuadDouble* values, const Lanes<QuadDouble>* table,
                          Lanes<QuadDouble>* out) noexcept {
  for (size_t j = 0; j < count; ++j) {
    Quads sums;
    for (size_t e = starts[j]; e < starts[j + 1]; ++e)
      sums.addProducts(Quads(values[e]), {kLanes, table[places[e]].lane});
    sums.store(kLanes, out[j].lane);
  }
}

}  // namespace conewalk
