// The matrix products and factorisations for double. OpenBLAS runs on one thread and the work is
// shared out here, because its own threads wait by spinning and would fight every other loop's.

#include <algorithm>
#include <cmath>

#include "linalg/blas.h"
#include "linalg/dense.h"
#include "linalg/parallel.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

constexpr double kZero = 0, kOne = 1;
constexpr double kNanosecondsPerFlop = 0.02;

// Calls work(first, count) for one range of `length` on each thread.
template <class Work>
void share(int length, double flops, Work work) {
  countFlops(flops);
  parallelRanges(length, flops * kNanosecondsPerFlop, 1, [&](size_t first, size_t end) {
    work(static_cast<int>(first), static_cast<int>(end - first));
  });
}

// Applies dtrmm or dtrsm to independent strips of B.
template <class Routine>
void onStrips(Routine routine, Side side, Matrix<double> L, Form form, Matrix<double> B) {
  const bool left = side == Side::Left;
  if (B.size() == 0) return;
  share(left ? B.columns : B.rows, 1.0 * B.size() * L.rows, [&](int first, int count) {
    routine(flag(side), "L", flag(form), "N", left ? &B.rows : &count, left ? &count : &B.columns,
            &kOne, L.data, &L.rows, left ? B.column(first) : B.data + first, &B.rows);
  });
}

// Right-looking by panels. The task that updates the next panel also factors it, while the other
// threads update the rest.
template <class T>
bool panelCholesky(Matrix<T> A) {
  const int n = A.rows, width = n <= 128 ? n : std::clamp(n / 160 * 16, 48, 320);
  const T one = 1, minusOne = -1;
  countFlops(std::pow(n, 3) / 3);
  const auto factor = [&](int j) {
    int info = 0;
    const int columns = std::min(width, n - j), below = n - j - columns;
    Blas<T>::potrf("L", &columns, &A(j, j), &n, &info, 1);
    // OpenBLAS lets a NaN pivot through.
    if (info != 0 || !std::isfinite(A(j + columns - 1, j + columns - 1))) return false;
    if (below > 0)
      Blas<T>::trsm("R", "L", "T", "N", &below, &columns, &one, &A(j, j), &n, &A(j + columns, j),
                    &n);
    return true;
  };
  bool definite = n == 0 || factor(0);
  for (int k = 0; definite && k + width < n; k += width) {
    const double flops = std::pow(n - k - width, 2) * width;
    parallelFor((n - k - 1) / width, flops * kNanosecondsPerFlop, [&](int task) {
      const int j = k + (task + 1) * width, columns = std::min(width, n - j),
                below = n - j - columns;
      Blas<T>::syrk("L", "N", &columns, &width, &minusOne, &A(j, k), &n, &one, &A(j, j), &n);
      if (below > 0)
        Blas<T>::gemm("N", "T", &below, &columns, &width, &minusOne, &A(j + columns, k), &n,
                      &A(j, k), &n, &one, &A(j + columns, j), &n);
      if (task == 0) definite = factor(j);
    });
  }
  for (int i = 0; i < n && definite; ++i) definite = std::isfinite(A(i, i));
  return definite;
}

}  // namespace

template <>
void multiply(Matrix<double> A, Form formA, Matrix<double> B, Form formB, Matrix<double> C,
              bool add) {
  if (C.size() == 0) return;
  const int inner = formA == Form::Plain ? A.columns : A.rows;
  const int leadingA = std::max(A.rows, 1), leadingB = std::max(B.rows, 1);
  share(C.columns, 2.0 * C.size() * inner, [&](int first, int count) {
    dgemm_(flag(formA), flag(formB), &C.rows, &count, &inner, &kOne, A.data, &leadingA,
           formB == Form::Plain ? B.column(first) : B.data + first, &leadingB, add ? &kOne : &kZero,
           C.column(first), &C.rows);
  });
}

template <>
void multiplyParts(double sign, Part<double> A, Part<double> B, Part<double> C, bool add) {
  dgemm_("N", "T", &C.rows, &C.columns, &A.columns, &sign, A.data, &A.stride, B.data, &B.stride,
         add ? &kOne : &kZero, C.data, &C.stride);
}

template <>
void gram(Matrix<double> A, Form form, Matrix<double> C, bool add) {
  constexpr int kWidth = 128;
  const bool plain = form == Form::Plain;
  const int n = C.rows, inner = plain ? A.columns : A.rows, leading = std::max(A.rows, 1);
  const double flops = 1.0 * C.size() * inner, keep = add;
  const auto strip = [&](int first) { return plain ? A.data + first : A.column(first); };
  countFlops(flops);
  parallelFor((n + kWidth - 1) / kWidth, flops * kNanosecondsPerFlop, [&](int task) {
    const int j = task * kWidth, columns = std::min(kWidth, n - j), below = n - j - columns;
    dsyrk_("L", flag(form), &columns, &inner, &kOne, strip(j), &leading, &keep, &C(j, j), &n);
    if (below > 0)
      dgemm_(flag(form), plain ? "T" : "N", &below, &columns, &inner, &kOne, strip(j + columns),
             &leading, strip(j), &leading, &keep, &C(j + columns, j), &n);
  });
}

template <>
void multiplyTriangular(Side side, Matrix<double> L, Form form, Matrix<double> B) {
  onStrips(dtrmm_, side, L, form, B);
}

template <>
void solveTriangular(Side side, Matrix<double> L, Form form, Matrix<double> B) {
  onStrips(dtrsm_, side, L, form, B);
}

// Most runs start from a diagonal matrix, and any other is soon told from one.
template <>
bool cholesky(Matrix<double> A) {
  for (int j = 0; j < A.rows; ++j)
    if (!isZero(A.rows - j - 1, &A(j, j) + 1)) return panelCholesky(A);
  for (int j = 0; j < A.rows; ++j) {
    if (!(A(j, j) > 0 && std::isfinite(A(j, j)))) return false;
    A(j, j) = std::sqrt(A(j, j));
  }
  return true;
}

template <>
bool cholesky(Matrix<float> A) {
  return panelCholesky(A);
}

// The lower part of a panel of the inverse depends only on the trailing part of L.
template <>
void invertFromCholesky(Matrix<double> L, Matrix<double> inverse) {
  const int n = L.rows, width = std::clamp(n / 64 * 8, 32, 256);
  const double flops = 2 * std::pow(n, 3) / 3;
  countFlops(flops);
  parallelFor((n + width - 1) / width, flops * kNanosecondsPerFlop, [&](int task) {
    const int j = task * width, rows = n - j, columns = std::min(width, rows);
    for (int k = j; k < j + columns; ++k) {
      std::fill_n(&inverse(j, k), rows, 0.0);
      inverse(k, k) = 1;
    }
    for (Flag form : {"N", "T"})
      dtrsm_("L", "L", form, "N", &rows, &columns, &kOne, &L(j, j), &n, &inverse(j, j), &n);
  });
  mirrorLower(inverse);
}

}  // namespace conewalk
