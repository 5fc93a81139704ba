// The eigenvalue, LU and rank kernels for double and complex. A call to LAPACK cannot be
// interrupted, so large matrices go through its own algorithms a panel at a time.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include "linalg/blas.h"
#include "linalg/blas_threads.h"
#include "linalg/complex.h"
#include "linalg/parallel.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

constexpr int kLargestSingleCall = 1200, kPanel = 64;
constexpr double kOne = 1, kMinusOne = -1, kNanosecondsPerFlop = 0.03;

constexpr int kSmallestThreadedOrder = 400;

void check(int info, const char* routine) {
  if (info != 0)
    throw Breakdown(std::string(routine) + " failed with code " + std::to_string(info));
}

// As dsytrd. A keeps the reflectors, and `tau` their factors.
void tridiagonalise(Matrix<double> A, double* diagonal, double* offDiagonal, double* tau) {
  const int n = A.rows;
  std::vector<double> W(static_cast<size_t>(n) * kPanel);
  for (int k = 0; k < n; k += kPanel / 2) {
    checkLimits();
    const int rows = n - k, width = std::min(kPanel / 2, rows), rest = rows - width;
    dlatrd_("L", &rows, &width, &A(k, k), &n, offDiagonal + k, tau + k, W.data(), &n, 1);
    if (rest > 0)
      dsyr2k_("L", "N", &rest, &width, &kMinusOne, &A(k + width, k), &n, &W[width], &n, &kOne,
              &A(k + width, k + width), &n);
    for (int j = k; j < k + width; ++j) diagonal[j] = A(j, j);
  }
}

// As dsyevd.
void eigenByStages(bool withVectors, Matrix<double> A, double* values) {
  const int n = A.rows, size = 1 + 4 * n + n * n, integerSize = 3 + 5 * n;
  std::vector<double> offDiagonal(n), tau(n);
  int info = 0;
  tridiagonalise(A, values, offDiagonal.data(), tau.data());
  if (!withVectors) {
    dsterf_(&n, values, offDiagonal.data(), &info);
    return check(info, "dsterf");
  }
  const SquareMatrix<double> Z(n);
  Buffer<double> work(size);
  Buffer<int> integers(integerSize);
  dstedc_("I", &n, values, offDiagonal.data(), Z.data, &n, work.data(), &size, integers.data(),
          &integerSize, &info, 1);
  check(info, "dstedc");
  for (int j = 0; j < n; j += 8 * kPanel) {
    checkLimits();
    const int width = std::min(8 * kPanel, n - j);
    dormtr_("L", "L", "N", &n, &width, A.data, &n, tau.data(), Z.column(j), &n, work.data(), &size,
            &info, 1, 1, 1);
  }
  A.copyFrom(Z);
}

// As dgetrf.
int factorLuByPanels(Matrix<double> A, int* pivots) {
  const int n = A.rows;
  for (int k = 0; k < n; k += 2 * kPanel) {
    const int rows = n - k, width = std::min(2 * kPanel, rows), rest = rows - width;
    const int firstSwap = k + 1, end = k + width;
    int info = 0;
    dgetrf_(&rows, &width, &A(k, k), &n, pivots + k, &info);
    if (info != 0) return info;
    for (int j = k; j < end; ++j) pivots[j] += k;
    dlaswp_(&k, A.data, &n, &firstSwap, &end, pivots, &kUnitStride);
    const double nanoseconds = 2 * kNanosecondsPerFlop * width * rest * rest;
    parallelRanges(rest, nanoseconds, 1, [&](size_t first, size_t last) {
      const int j = end + static_cast<int>(first), count = static_cast<int>(last - first);
      dlaswp_(&count, A.column(j), &n, &firstSwap, &end, pivots, &kUnitStride);
      dtrsm_("L", "L", "N", "U", &width, &count, &kOne, &A(k, k), &n, &A(k, j), &n);
      dgemm_("N", "N", &rest, &count, &width, &kMinusOne, &A(end, k), &n, &A(k, j), &n, &kOne,
             &A(end, j), &n);
    });
  }
  return 0;
}

// Exchanges two rows and columns of a lower triangle, for i < j.
void swapSymmetric(Matrix<double> A, int i, int j) {
  std::swap(A(i, i), A(j, j));
  for (int k = 0; k < i; ++k) std::swap(A(i, k), A(j, k));
  for (int k = i + 1; k < j; ++k) std::swap(A(k, i), A(j, k));
  for (int k = j + 1; k < A.rows; ++k) std::swap(A(k, i), A(k, j));
}

void symmetricEigen(Flag job, Matrix<double> A, double* values) {
  if (A.rows == 0) return;
  if (!std::all_of(A.data, A.data + A.size(), [](double value) { return std::isfinite(value); }))
    throw Breakdown("a matrix has overflowed");
  const BlasThreads threads(A.rows >= kSmallestThreadedOrder);
  countFlops((*job == 'V' ? 4 : 4.0 / 3) * std::pow(A.rows, 3));
  if (A.rows > kLargestSingleCall) return eigenByStages(*job == 'V', A, values);
  int info = 0, size = -1, integerSize = -1, wantedIntegers = 0;
  double wanted = 0;
  dsyevd_(job, "L", &A.rows, A.data, &A.rows, values, &wanted, &size, &wantedIntegers, &integerSize,
          &info, 1, 1);
  size = static_cast<int>(wanted);
  Buffer<double> work(size);
  Buffer<int> integers(wantedIntegers);
  dsyevd_(job, "L", &A.rows, A.data, &A.rows, values, work.data(), &size, integers.data(),
          &wantedIntegers, &info, 1, 1);
  check(info, "dsyevd");
}

void hermitianEigen(Flag job, Matrix<Complex> A, double* values) {
  if (!std::all_of(A.data, A.data + A.size(),
                   [](Complex z) { return std::isfinite(z.real() + z.imag()); }))
    throw Breakdown("a matrix has overflowed");
  const BlasThreads threads(2 * A.rows >= kSmallestThreadedOrder);
  const int n = A.rows, square = *job == 'V' ? n * n : 0;
  const int size = square + (2 + kPanel) * n + 2 * kPanel * kPanel,
            realSize = 2 * square + 5 * n + 1, integerSize = 3 + 5 * n;
  countFlops((square ? 16 : 16.0 / 3) * std::pow(n, 3));
  // Some of OpenBLAS's zgemv kernels read one element past a row of a matrix, so each has a spare
  // column.
  Buffer<Complex> copy(A.size() + n), work(size + n);
  Buffer<double> reals(realSize);
  Buffer<int> integers(integerSize);
  std::copy_n(A.data, A.size(), copy.data());
  int info = 0;
  zheevd_(job, "L", &n, copy.data(), &n, values, work.data(), &size, reals.data(), &realSize,
          integers.data(), &integerSize, &info, 1, 1);
  check(info, "zheevd");
  std::copy_n(copy.data(), square, A.data);
}

}  // namespace

void eigenvalues(Matrix<Complex> A, double* values) { hermitianEigen("N", A, values); }
void eigendecompose(Matrix<Complex> A, double* values) { hermitianEigen("V", A, values); }

template <>
bool factorLu(Matrix<double> A, int* pivots) {
  countFlops(2 * std::pow(A.rows, 3) / 3);
  int info = 0;
  if (A.rows > kLargestSingleCall) {
    info = factorLuByPanels(A, pivots);
  } else if (A.rows > 0) {
    const BlasThreads threads(A.rows >= kSmallestThreadedOrder);
    dgetrf_(&A.rows, &A.rows, A.data, &A.rows, pivots, &info);
  }
  for (int i = 0; i < A.rows && info == 0; ++i) info = !std::isfinite(A(i, i));
  return info == 0;
}

template <>
void solveLu(Matrix<double> A, const int* pivots, Matrix<double> B) {
  int info = 0;
  if (A.rows > 0)
    dgetrs_("N", &A.rows, &B.columns, A.data, &A.rows, pivots, B.data, &A.rows, &info, 1);
  check(info, "dgetrs");
}

template <>
void eigenvalues(Matrix<double> A, double* values) {
  symmetricEigen("N", A, values);
}

template <>
void eigendecompose(Matrix<double> A, double* values) {
  symmetricEigen("V", A, values);
}

void eigendecomposeTridiagonal(double* diagonal, double* offDiagonal, Matrix<double> vectors) {
  int info = 0;
  std::vector<double> work(2 * vectors.rows);
  dstev_("V", &vectors.rows, diagonal, offDiagonal, vectors.data, &vectors.rows, work.data(), &info,
         1);
  check(info, "dstev");
}

// As dpstrf.
int pivotedCholesky(Matrix<double> A, double tolerance, int* order) {
  const int n = A.rows;
  std::iota(order, order + n, 0);
  std::vector<double> left(n);
  for (int k = 0; k < n; k += kPanel) {
    const int end = std::min(k + kPanel, n), width = end - k;
    for (int i = k; i < n; ++i) left[i] = A(i, i);
    for (int j = k; j < end; ++j) {
      const int best = static_cast<int>(std::max_element(&left[j], left.data() + n) - left.data());
      if (!(left[best] > tolerance)) return j;
      if (best != j) swapSymmetric(A, j, best);
      std::swap(left[j], left[best]);
      std::swap(order[j], order[best]);
      const int below = n - j - 1, done = j - k;
      dgemv_("N", &below, &done, &kMinusOne, &A(j, k) + 1, &n, &A(j, k), &n, &kOne, &A(j, j) + 1,
             &kUnitStride);
      A(j, j) = std::sqrt(left[j]);
      for (int i = j + 1; i < n; ++i) {
        A(i, j) /= A(j, j);
        left[i] -= A(i, j) * A(i, j);
      }
    }
    const double nanoseconds = kNanosecondsPerFlop * width * (n - end) * (n - end);
    parallelFor((n - end + 255) / 256, nanoseconds, [&](int task) {
      const int j = end + 256 * task, rows = n - j, columns = std::min(256, rows);
      dgemm_("N", "T", &rows, &columns, &width, &kMinusOne, &A(j, k), &n, &A(j, k), &n, &kOne,
             &A(j, j), &n);
    });
  }
  return n;
}

}  // namespace conewalk
