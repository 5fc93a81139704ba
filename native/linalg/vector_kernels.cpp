// Products and solves with one vector, in double, single and complex. They are bound by memory, and
// more threads fetch more of it.

#include <vector>

#include "linalg/blas.h"
#include "linalg/complex.h"
#include "linalg/parallel.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

constexpr double kNanosecondsPerEntry = 0.2;

bool isShared(int order) {
  return order >= kSmallestSharedOrder && threadLimit() > 1 && !insideParallelWork();
}

// y += factor × B x or Bᵀ x, for the part B of A that starts at (i, j).
template <class T>
void addProduct(Matrix<T> A, int i, int j, int rows, int columns, Form form, T factor, const T* x,
                T* y) {
  const T one = 1;
  Blas<T>::gemv(flag(form), &rows, &columns, &factor, &A(i, j), &A.rows, x, &kUnitStride, &one, y,
                &kUnitStride);
}

// By panels: one thread solves with the triangle at the top, and all share the rectangle below.
template <class T>
void substitute(Matrix<T> L, Form form, T* x) {
  const int n = L.rows, width = isShared(n) ? 128 : std::max(n, 1);
  const int panels = (n + width - 1) / width;
  const bool forward = form == Form::Plain;
  countFlops(1.0 * L.size());
  for (int step = 0; step < panels; ++step) {
    const int j = (forward ? step : panels - 1 - step) * width;
    const int columns = std::min(width, n - j), top = j + columns, below = n - top;
    const auto solveTriangle = [&] {
      Blas<T>::trsv("L", flag(form), "N", &columns, &L(j, j), &n, x + j, &kUnitStride);
    };
    const auto subtractPart = [&](size_t first, size_t end) {
      const int from = static_cast<int>(first), count = static_cast<int>(end - first);
      if (forward)
        addProduct<T>(L, top + from, j, count, columns, form, -1, x + j, x + top + from);
      else
        addProduct<T>(L, top, j + from, below, count, form, -1, x + top, x + j + from);
    };
    if (forward) solveTriangle();
    if (below > 0)
      parallelRanges(forward ? below : columns, 2 * kNanosecondsPerEntry * below * columns, 1,
                     subtractPart);
    if (!forward) solveTriangle();
  }
}

}  // namespace

// Each thread takes every so-manyth panel of the lower triangle, into a sum of its own.
template <>
void multiplySymmetric(Matrix<double> A, const double* x, double* y) {
  const int n = A.rows, threads = isShared(n) ? threadLimit() : 1;
  const int width = threads > 1 ? 16 : std::max(n, 1);
  const double one = 1;
  std::vector<double> sums(static_cast<size_t>(threads) * n);
  countFlops(2.0 * A.size());
  parallelFor(threads, kNanosecondsPerEntry * A.size(), [&](int task) {
    double* sum = &sums[static_cast<size_t>(task) * n];
    for (int j = task * width; j < n; j += threads * width) {
      const int columns = std::min(width, n - j), top = j + columns;
      dsymv_("L", &columns, &one, &A(j, j), &n, x + j, &kUnitStride, &one, sum + j, &kUnitStride);
      if (top == n) break;
      addProduct(A, top, j, n - top, columns, Form::Plain, one, x + j, sum + top);
      addProduct(A, top, j, n - top, columns, Form::Transposed, one, x + top, sum + j);
    }
  });
  std::copy_n(sums.data(), n, y);
  for (size_t task = 1; task < sums.size() / n; ++task) axpy(n, one, &sums[task * n], y);
}

template <>
void solveTriangular(Matrix<double> L, Form form, double* x) {
  substitute(L, form, x);
}

template <>
void solveTriangular(Matrix<float> L, Form form, float* x) {
  substitute(L, form, x);
}

template <>
void solveTriangular(Matrix<Complex> L, Form form, Complex* x) {
  countFlops(4.0 * L.size());
  for (int step = 0; step < L.rows; ++step) {
    const int j = form == Form::Plain ? step : L.rows - 1 - step, below = L.rows - j - 1;
    if (form == Form::Transposed) x[j] -= innerProduct(below, &L(j, j) + 1, x + j + 1);
    x[j] /= L(j, j).real();
    if (form == Form::Plain) addMultiple(below, -x[j], &L(j, j) + 1, x + j + 1);
  }
}

template <>
void multiplySymmetric(Matrix<Complex> A, const Complex* x, Complex* y) {
  countFlops(8.0 * A.size());
  parallelRanges(A.rows, 2 * kNanosecondsPerEntry * A.size(), 1, [&](size_t first, size_t end) {
    for (size_t j = first; j < end; ++j)
      y[j] = innerProduct(A.rows, A.column(static_cast<int>(j)), x);
  });
}

// In real arithmetic, which spares each product the check for NaN that C++ asks for.
CONEWALK_VECTORISED Complex innerProduct(size_t n, const Complex* x, const Complex* y) noexcept {
  const double *a = partsOf(x), *b = partsOf(y);
  double real = 0, imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
  for (size_t i = 0; i < 2 * n; i += 2) {
    real += a[i] * b[i] + a[i + 1] * b[i + 1];
    imaginary += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return {real, imaginary};
}

CONEWALK_VECTORISED void addMultiple(size_t n, Complex a, const Complex* x, Complex* y) noexcept {
  const double real = a.real(), imaginary = a.imag(), *__restrict from = partsOf(x);
  double* __restrict to = partsOf(y);
  for (size_t i = 0; i < 2 * n; i += 2) {
    to[i] += real * from[i] - imaginary * from[i + 1];
    to[i + 1] += real * from[i + 1] + imaginary * from[i];
  }
}

}  // namespace conewalk
