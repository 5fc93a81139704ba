#pragma once

// The loops over one panel of a sparse factor, for what is too small for a matrix product.

#include "linalg/dense.h"

namespace conewalk {

// out[i] += factor Σₖ A(i, k) weights[k × stride]
template <class T>
[[gnu::always_inline]] inline void addCombination(Part<T> A, T factor, const T* weights,
                                                  size_t stride, T* __restrict out) noexcept {
  int k = 0;
  for (; k + 4 <= A.columns; k += 4) {
    const T *a = &A(0, k), *b = &A(0, k + 1), *c = &A(0, k + 2), *d = &A(0, k + 3);
    const T u = factor * weights[k * stride], v = factor * weights[(k + 1) * stride];
    const T w = factor * weights[(k + 2) * stride], z = factor * weights[(k + 3) * stride];
    for (int i = 0; i < A.rows; ++i) out[i] += (u * a[i] + v * b[i]) + (w * c[i] + z * d[i]);
  }
  for (; k < A.columns; ++k) {
    const T *a = &A(0, k), u = factor * weights[k * stride];
    for (int i = 0; i < A.rows; ++i) out[i] += u * a[i];
  }
}

// out[i] = (out[i] − Σₖ A(i, k) weights[k × stride]) × factor
template <class T>
CONEWALK_VECTORISED void finishColumn(Part<T> A, const T* weights, size_t stride, T factor,
                                      T* __restrict out) noexcept {
  addCombination(A, T(-1), weights, stride, out);
  for (int i = 0; i < A.rows; ++i) out[i] *= factor;
}

// target(rows[i], columns[j] − first) += sign (A Bᵀ)(i, j), from row j − skew on
template <class T>
CONEWALK_VECTORISED void scatterProduct(double sign, Part<T> A, Part<T> B, int skew,
                                        const int* rows, const int* columns, int first,
                                        Part<T> target, T* __restrict work) noexcept {
  for (int j = 0; j < B.rows; ++j) {
    const int top = std::max(0, j - skew);
    T* out = &target(0, columns[j] - first);
    if (A.columns == 1) {
      const T factor = sign * B(j, 0);
      for (int i = top; i < A.rows; ++i) out[rows[i]] += factor * A(i, 0);
    } else if (A.rows - top < 8) {
      for (int i = top; i < A.rows; ++i) {
        T sum = 0;
        for (int k = 0; k < A.columns; ++k) sum += A(i, k) * B(j, k);
        out[rows[i]] += sign * sum;
      }
    } else {
      std::fill(work + top, work + A.rows, T(0));
      addCombination(A.part(top, 0, A.rows - top, A.columns), T(sign), &B(j, 0), B.stride,
                     work + top);
      for (int i = top; i < A.rows; ++i) out[rows[i]] += work[i];
    }
  }
}

template <class T>
[[gnu::always_inline]] inline T inlineDot(int n, const T* a, const T* b) noexcept {
  T sum = 0;
  if constexpr (std::is_same_v<T, double>) {
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < n; ++i) sum += a[i] * b[i];
  } else {
    sum = dot(n, a, b);
  }
  return sum;
}

// sums = Aᵀ x, for four columns
template <class T>
[[gnu::always_inline]] inline void fourDots(Part<T> A, const T* x, T* sums) noexcept {
  if constexpr (std::is_same_v<T, double>) {
    double a = 0, b = 0, c = 0, d = 0;
    const double *p = &A(0, 0), *q = &A(0, 1), *r = &A(0, 2), *s = &A(0, 3);
#pragma omp simd reduction(+ : a, b, c, d)
    for (int i = 0; i < A.rows; ++i) {
      a += p[i] * x[i];
      b += q[i] * x[i];
      c += r[i] * x[i];
      d += s[i] * x[i];
    }
    sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
  } else {
    for (int j = 0; j < 4; ++j) sums[j] = dot(A.rows, &A(0, j), x);
  }
}

}  // namespace conewalk
