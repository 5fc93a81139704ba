// GCC would otherwise interleave two neighbours' loops, and then load their numbers one at a time.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-loop-unroll-and-jam")
#endif

#include "engines/factor_kernels.h"

namespace conewalk {
namespace {

// The rows of a sparse matrix. The standard library is not inlined into another instruction set.
struct Slots {
  const int *starts, *columns;
  const double* values;
  int count;
};

Slots slotsOf(const std::vector<int>& starts, const std::vector<int>& columns,
              const double* values) {
  return {starts.data(), columns.data(), values, static_cast<int>(columns.size())};
}

// Neighbours lie anywhere in memory, so each is fetched this many slots before its turn.
constexpr int kAhead = 12;

// So many of a row's numbers stay in registers while its neighbours go by.
template <int kCount>
[[gnu::always_inline]] inline void gatherPart(Slots S, int i, const double* U, size_t width,
                                              double* __restrict out) {
  double sum[kCount] = {};
  for (int s = S.starts[i]; s < S.starts[i + 1]; ++s) {
#ifdef __GNUC__
    const double* later = U + S.columns[s + kAhead < S.count ? s + kAhead : s] * width;
    for (int k = 0; k < kCount; k += kLine) __builtin_prefetch(later + k);
#endif
    const double value = S.values[s], *row = U + S.columns[s] * width;
#pragma omp simd
    for (int k = 0; k < kCount; ++k) sum[k] += value * row[k];
  }
  for (int k = 0; k < kCount; ++k) out[k] = sum[k];
}

[[gnu::always_inline]] inline void gather(Slots S, int i, Tall U, double* out) {
  int k = 0;
  for (; k + 4 * kLine <= U.width; k += 4 * kLine)
    gatherPart<4 * kLine>(S, i, U.data + k, U.width, out + k);
  if (k + 3 * kLine == U.width)
    gatherPart<3 * kLine>(S, i, U.data + k, U.width, out + k);
  else if (k + 2 * kLine == U.width)
    gatherPart<2 * kLine>(S, i, U.data + k, U.width, out + k);
  else if (k < U.width)
    gatherPart<kLine>(S, i, U.data + k, U.width, out + k);
}

[[gnu::always_inline]] inline double total(const double (&x)[kLine]) {
  return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
}

[[gnu::always_inline]] inline void addProducts(int width, const double* a, const double* b,
                                               double (&sums)[kLine]) {
  for (int k = 0; k < width; k += kLine) {
#pragma omp simd
    for (int l = 0; l < kLine; ++l) sums[l] += a[k + l] * b[k + l];
  }
}

[[gnu::always_inline]] inline double rowDot(int width, const double* a, const double* b) {
  double sums[kLine] = {};
  addProducts(width, a, b, sums);
  return total(sums);
}

// y = a x + b y
[[gnu::always_inline]] inline void combine(int width, double a, const double* x, double b,
                                           double* y) {
  for (int k = 0; k < width; k += kLine) {
#pragma omp simd
    for (int l = 0; l < kLine; ++l) y[k + l] = a * x[k + l] + b * y[k + l];
  }
}

[[gnu::always_inline]] inline double* rowOf(Tall A, int i) {
  return A.data + static_cast<size_t>(i) * A.width;
}

}  // namespace

CONEWALK_VECTORISED void multiplyRows(const SymmetricPattern& pattern, const double* S, Tall U,
                                      Tall out, int first, int end) noexcept {
  const Slots slots = slotsOf(pattern.starts, pattern.columns, S);
  for (int i = first; i < end; ++i) gather(slots, i, U, rowOf(out, i));
}

CONEWALK_VECTORISED void sampleRows(const SymmetricPattern& pattern, Tall R, double* out, int first,
                                    int end) noexcept {
  const Slots slots = slotsOf(pattern.starts, pattern.columns, nullptr);
  const int* diagonal = pattern.diagonal.data();
  for (int i = first; i < end; ++i)
    for (int s = diagonal[i]; s < slots.starts[i + 1]; ++s)
      out[s] = rowDot(R.width, rowOf(R, i), rowOf(R, slots.columns[s]));
}

CONEWALK_VECTORISED void sampleStep(const SymmetricPattern& pattern, Tall R, Tall D, double* linear,
                                    double* square, int first, int end) noexcept {
  const Slots slots = slotsOf(pattern.starts, pattern.columns, nullptr);
  const int* diagonal = pattern.diagonal.data();
  for (int i = first; i < end; ++i)
    for (int s = diagonal[i]; s < slots.starts[i + 1]; ++s) {
      const int j = slots.columns[s];
      double sums[kLine] = {};
      addProducts(R.width, rowOf(R, i), rowOf(D, j), sums);
      addProducts(R.width, rowOf(D, i), rowOf(R, j), sums);
      linear[s] = -total(sums);
      square[s] = rowDot(R.width, rowOf(D, i), rowOf(D, j));
    }
}

CONEWALK_VECTORISED std::array<double, 2> projectRows(const double* lengths, Tall R, Tall G, Tall U,
                                                      double* along, int first, int end) noexcept {
  double squares[kLine] = {}, products[kLine] = {};
  for (int i = first; i < end; ++i) {
    double *r = rowOf(R, i), *g = rowOf(G, i);
    if (lengths[i] > 0) {
      const double multiple = rowDot(R.width, g, r) / (lengths[i] * lengths[i]);
      combine(R.width, -multiple, r, 1, g);
      if (along) along[i] = multiple;
    }
    addProducts(R.width, g, g, squares);
    addProducts(R.width, g, rowOf(U, i), products);
  }
  return {total(squares), total(products)};
}

CONEWALK_VECTORISED void addSquares(Tall R, int rows, double* sums) noexcept {
  for (int i = 0; i < rows; ++i) {
    const double* r = rowOf(R, i);
#pragma omp simd
    for (int k = 0; k < R.width; ++k) sums[k] += r[k] * r[k];
  }
}

CONEWALK_VECTORISED void normaliseRows(const double* lengths, Tall R, int first, int end) noexcept {
  for (int i = first; i < end; ++i) {
    if (!(lengths[i] > 0)) continue;
    double* r = rowOf(R, i);
    const double square = rowDot(R.width, r, r);
    if (square > 0)
      combine(R.width, 0, r, lengths[i] / sqrt(square), r);
    else
      r[0] = lengths[i];
  }
}

CONEWALK_VECTORISED void relaxRows(const Colour& colour, const double* lengths, Tall R,
                                   double omega, double* scratch, int first, int end) noexcept {
  const Slots slots = slotsOf(colour.starts, colour.columns, colour.values.data());
  const int* rows = colour.rows.data();
  for (int k = first; k < end; ++k) {
    const int i = rows[k];
    double *r = rowOf(R, i), *g = scratch;
#ifdef __GNUC__
    for (int l = 0; l < R.width && k + 1 < end; l += kLine)
      __builtin_prefetch(rowOf(R, rows[k + 1]) + l);
#endif
    gather(slots, k, R, g);
    const double square = rowDot(R.width, g, g), product = rowDot(R.width, g, r);
    if (!(square > 0)) continue;
    const double a = -omega * lengths[i] / sqrt(square), b = 1 - omega;
    const double next = a * a * square + 2 * a * b * product + b * b * rowDot(R.width, r, r);
    const double factor = lengths[i] / sqrt(next);
    combine(R.width, a * factor, g, b * factor, r);
  }
}

CONEWALK_VECTORISED double preconditionRows(const double* lengths, Tall R, Tall inverseM, Tall G,
                                            Tall out, int first, int end) noexcept {
  double energy[kLine] = {};
  for (int i = first; i < end; ++i) {
    const double *r = rowOf(R, i), *m = rowOf(inverseM, i), *g = rowOf(G, i);
    double *z = rowOf(out, i), multiple = 0;
    if (lengths[i] > 0) {
#pragma omp simd
      for (int k = 0; k < R.width; ++k) z[k] = m[k] * r[k];
      multiple = rowDot(R.width, z, g) / rowDot(R.width, z, r);
    }
#pragma omp simd
    for (int k = 0; k < R.width; ++k) z[k] = m[k] * (g[k] - multiple * r[k]);
    addProducts(R.width, z, g, energy);
  }
  return total(energy);
}

}  // namespace conewalk
