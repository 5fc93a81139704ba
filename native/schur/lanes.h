#pragma once

#include "linalg/matrix.h"
#include "schur/table_order.h"

namespace conewalk {

// Schur assembly works on this many constraints at once, one in each vector lane, so that its
// indexed reads fetch whole vectors.
constexpr int kLanes = 8;

template <class T>
struct Lanes {
  T lane[kLanes];
};

// out[i × stride] = row i of A, which has a column for each lane
template <class T>
CONEWALK_VECTORISED void interleave(Matrix<T> A, Lanes<T>* __restrict out, size_t stride) noexcept {
  int top = 0;
  // Whole squares are turned in registers.
  for (; top + kLanes <= A.rows; top += kLanes) {
    Lanes<T> square[kLanes];
    const T* __restrict from = A.data + top;
#pragma omp simd
    for (int i = 0; i < kLanes; ++i)
#pragma GCC unroll 8
      for (int k = 0; k < kLanes; ++k)
        square[i].lane[k] = from[k * static_cast<size_t>(A.rows) + i];
    for (int i = 0; i < kLanes; ++i) out[(top + i) * stride] = square[i];
  }
  for (; top < A.rows; ++top)
    for (int k = 0; k < kLanes; ++k) out[top * stride].lane[k] = A(top, k);
}

// columns[k][first + i] += lane k of rows[i]
template <class T>
CONEWALK_VECTORISED void addAcross(size_t count, const Lanes<T>* __restrict rows, T* const* columns,
                                   int first) noexcept {
  T* to[kLanes];
  for (int k = 0; k < kLanes; ++k) to[k] = columns[k] + first;
#pragma omp simd
  for (size_t i = 0; i < count; ++i)
#pragma GCC unroll 8
    for (int k = 0; k < kLanes; ++k) to[k][i] += rows[i].lane[k];
}

// A row of factors has this many terms at most: first their left factors, and then their right.
constexpr int kMostTerms = 8;

// `kTerms` is the count of terms, or 0 where it is not known in advance.
template <class T, int kTerms>
CONEWALK_VECTORISED void tabulateWith(const TableOrder& order, int from, Matrix<Lanes<T>> factors,
                                      bool accumulate, Lanes<T>* __restrict table) noexcept {
  const int terms = kTerms > 0 ? kTerms : factors.rows / 2;
  const int *rows = order.row.data(), *lastUser = order.lastUser.data();
  for (const auto [column, first, end] : order.runs) {
    if (lastUser[first] < from) continue;
    // Clang 14 lets no `omp simd` loop name a structured binding.
    const Lanes<T>* shared = factors.column(column);
    Lanes<T> j[2 * kMostTerms];
    for (int f = 0; f < 2 * terms; ++f) {
#pragma omp simd
      for (int k = 0; k < kLanes; ++k) j[f].lane[k] = shared[f].lane[k];
    }
    for (int p = first; p < end && lastUser[p] >= from; ++p) {
      const Lanes<T>* i = factors.column(rows[p]);
      Lanes<T> one = accumulate ? table[p] : Lanes<T>{}, other{};
#pragma GCC unroll 8
      for (int t = 0; t < terms; ++t) {
#pragma omp simd
        for (int k = 0; k < kLanes; ++k) {
          one.lane[k] += i[t].lane[k] * j[terms + t].lane[k];
          other.lane[k] += j[t].lane[k] * i[terms + t].lane[k];
        }
      }
#pragma omp simd
      for (int k = 0; k < kLanes; ++k) table[p].lane[k] = one.lane[k] + other.lane[k];
    }
  }
}

// table[p] (+)= Σₜ left(i, t) right(j, t) + left(j, t) right(i, t), at each place p = (i, j) that
// the constraints from `from` on use.
template <class T, int kTerms = std::is_same_v<T, double> ? kMostTerms : 0>
void tabulateProducts(const TableOrder& order, int from, Matrix<Lanes<T>> factors, bool accumulate,
                      Lanes<T>* table) {
  if constexpr (kTerms > 1)
    if (factors.rows < 2 * kTerms)
      return tabulateProducts<T, kTerms - 1>(order, from, factors, accumulate, table);
  tabulateWith<T, kTerms>(order, from, factors, accumulate, table);
}

// out[j] = Σ values[e] table[places[e]], over starts[j] ≤ e < starts[j + 1]
template <class T>
CONEWALK_VECTORISED void contractTable(size_t count, const size_t* starts, const int* places,
                                       const T* values, const Lanes<T>* table,
                                       Lanes<T>* __restrict out) noexcept {
  for (size_t j = 0; j < count; ++j) {
    Lanes<T> sum{};
    size_t e = starts[j];
    for (; e + 4 <= starts[j + 1]; e += 4) {
      const T *a = table[places[e]].lane, *b = table[places[e + 1]].lane;
      const T *c = table[places[e + 2]].lane, *d = table[places[e + 3]].lane;
      const T* w = values + e;
#pragma omp simd
      for (int k = 0; k < kLanes; ++k)
        sum.lane[k] += (w[0] * a[k] + w[1] * b[k]) + (w[2] * c[k] + w[3] * d[k]);
    }
    for (; e < starts[j + 1]; ++e) {
#pragma omp simd
      for (int k = 0; k < kLanes; ++k) sum.lane[k] += values[e] * table[places[e]].lane[k];
    }
    out[j] = sum;
  }
}

}  // namespace conewalk
