#pragma once

// Branch-free arithmetic on numbers that are sums of N doubles, which compilers can vectorise.

#include <algorithm>
#include <cmath>
#include <concepts>

#include "linalg/vector.h"

namespace conewalk::expansion {

constexpr int kWidth = 8;
// Unnormalised sums lose a few bits as they grow, which bounds their length.
constexpr int kDepth = 128;

// sum + addend = the new sum + the returned error, exactly (Knuth).
[[gnu::always_inline]] inline double addExactly(double& sum, double addend) {
  const double total = sum + addend, share = total - sum;
  const double error = (sum - (total - share)) + (addend - share);
  sum = total;
  return error;
}

// Calls step(k) for each k below kCount, with k as a constant. Some compilers vectorise a loop only
// if those inside it were never loops.
template <int kCount, class Step>
[[gnu::always_inline]] inline void unrolled(Step step) {
  if constexpr (kCount > 0) {
    unrolled<kCount - 1>(step);
    step(std::integral_constant<int, kCount - 1>{});
  }
}

// Adds a term of relative size ε^kLevel to a sum whose limb k has relative size ε^k.
template <int kLevel, int N>
[[gnu::always_inline]] inline void deposit(double (&sum)[N], double term) {
  if constexpr (kLevel < N - 1)
    deposit<kLevel + 1>(sum, addExactly(sum[kLevel], term));
  else
    sum[N - 1] += term;
}

// The products of limb P of a with limb Q of b, and all that follow it.
template <int N, int P = 0, int Q = 0>
[[gnu::always_inline]] inline void depositLimbs(double (&sum)[N], const double* a, int aStride,
                                                const double* b, int bStride) {
  const double u = a[P * aStride], v = b[Q * bStride];
  if constexpr (P + Q < N - 1) {
    deposit<P + Q>(sum, u * v);
    deposit<P + Q + 1>(sum, std::fma(u, v, -(u * v)));
    depositLimbs<N, P, Q + 1>(sum, a, aStride, b, bStride);
  } else {
    sum[N - 1] = std::fma(u, v, sum[N - 1]);
    if constexpr (P < N - 1) depositLimbs<N, P + 1>(sum, a, aStride, b, bStride);
  }
}

// sums[·][i] += a b, where the limbs of a and of b lie the given strides apart
template <int N>
[[gnu::always_inline]] inline void depositProduct(double (*sums)[kWidth], int i, const double* a,
                                                  int aStride, const double* b, int bStride) {
  double sum[N];
  unrolled<N>([&](int p) { sum[p] = sums[p][i]; });
  depositLimbs<N>(sum, a, aStride, b, bStride);
  unrolled<N>([&](int p) { sums[p][i] = sum[p]; });
}

template <int N>
CONEWALK_VECTORISED void depositProducts(double (*__restrict sums)[kWidth], const double* a,
                                         const double* b) noexcept {
#pragma omp simd
  for (int i = 0; i < kWidth; ++i) depositProduct<N>(sums, i, a + i, kWidth, b + i, kWidth);
}

// Each pass of exact sums undoes the cancellation of one more limb (Ogita, Rump and Oishi).
template <int N>
CONEWALK_VECTORISED void distil(double (*__restrict limbs)[kWidth]) noexcept {
#pragma omp simd
  for (int i = 0; i < kWidth; ++i)
    unrolled<N*(N - 1)>([&](auto step) {
      constexpr int p = N - 1 - step % (N - 1);
      limbs[p][i] = addExactly(limbs[p - 1][i], limbs[p][i]);
    });
}

// Up to kWidth numbers, limb by limb. at(k) is a reference to number k.
template <class T>
struct Batch {
  static constexpr int N = sizeof(T) / sizeof(double);
  alignas(64) double limbs[N][kWidth] = {};
  int depth = 0;

  Batch() = default;
  template <std::invocable<size_t> At>
  Batch(size_t count, At at) {
    for (size_t k = 0; k < count; ++k)
      for (int p = 0; p < N; ++p) limbs[p][k] = at(k).x[p];
  }
  Batch(size_t count, const T* from) : Batch(count, [from](size_t k) { return from[k]; }) {}
  explicit Batch(const T& each) : Batch(kWidth, [&](size_t) { return each; }) {}

  void addProducts(const Batch& a, const Batch& b) {
    if (++depth % kDepth == 0) distil<N>(limbs);
    depositProducts<N>(limbs, a.limbs[0], b.limbs[0]);
  }

  template <std::invocable<size_t> At>
  void store(size_t count, At at) {
    distil<N>(limbs);
    for (size_t k = 0; k < count; ++k)
      for (int p = 0; p < N; ++p) at(k).x[p] = limbs[p][k];
  }
  void store(size_t count, T* to) {
    store(count, [to](size_t k) -> T& { return to[k]; });
  }

  T total(size_t count) {
    double sum[N] = {};
    for (size_t k = 0; k < count; ++k) unrolled<N>([&](auto p) { deposit<p>(sum, limbs[p][k]); });
    for (int p = 0; p < N; ++p) limbs[p][0] = sum[p];
    T out;
    store(1, &out);
    return out;
  }
};

// Calls work(first, count) for each batch of a range.
template <class Work>
void inBatches(size_t length, Work work) {
  for (size_t first = 0; first < length; first += kWidth)
    work(first, std::min<size_t>(kWidth, length - first));
}

}  // namespace conewalk::expansion
