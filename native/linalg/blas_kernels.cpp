// The matrix products and factorisations for double and complex. OpenBLAS runs on one thread and
// the work is shared out here, because its own threads wait by spinning and would fight every other
// loop's.

#include <algorithm>
#include <cmath>

#include "linalg/blas.h"
#include "linalg/complex.h"
#include "linalg/parallel.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

constexpr double kZero = 0, kOne = 1;
constexpr double kNanosecondsPerFlop = 0.02;
// For each one that the same routine does on real numbers.
template <class T>
constexpr double kFlops = std::is_same_v<T, Complex> ? 4 : 1;

// Calls work(first, count) for one range of `length` on each thread.
template <class Work>
void share(int length, double flops, Work work) {
  countFlops(flops);
  parallelRanges(length, flops * kNanosecondsPerFlop, 1, [&](size_t first, size_t end) {
    work(static_cast<int>(first), static_cast<int>(end - first));
  });
}

// Applies trmm or trsm to independent strips of B.
template <class T, class Routine>
void onStrips(Routine routine, Side side, Matrix<T> L, Form form, Matrix<T> B) {
  const bool left = side == Side::Left;
  const T one = 1;
  if (B.size() == 0) return;
  share(left ? B.columns : B.rows, kFlops<T> * B.size() * L.rows, [&](int first, int count) {
    routine(flag(side), "L", flag(form), "N", left ? &B.rows : &count, left ? &count : &B.columns,
            &one, L.data, &L.rows, left ? B.column(first) : B.data + first, &B.rows);
  });
}

// Right-looking by panels. The task that updates the next panel also factors it, while the other
// threads update the rest.
template <class T>
bool panelCholesky(Matrix<T> A) {
  const int n = A.rows, width = n <= 128 ? n : std::clamp(n / 160 * 16, 48, 320);
  const T one = 1, minusOne = -1;
  const auto realOne = std::real(one), realMinusOne = -realOne;
  countFlops(kFlops<T> * std::pow(n, 3) / 3);
  const auto factor = [&](int j) {
    int info = 0;
    const int columns = std::min(width, n - j), below = n - j - columns;
    Blas<T>::potrf("L", &columns, &A(j, j), &n, &info, 1);
    // OpenBLAS lets a NaN pivot through.
    if (info != 0 || !std::isfinite(std::real(A(j + columns - 1, j + columns - 1)))) return false;
    if (below > 0)
      Blas<T>::trsm("R", "L", "C", "N", &below, &columns, &one, &A(j, j), &n, &A(j + columns, j),
                    &n);
    return true;
  };
  bool definite = n == 0 || factor(0);
  for (int k = 0; definite && k + width < n; k += width) {
    const double flops = kFlops<T> * std::pow(n - k - width, 2) * width;
    parallelFor((n - k - 1) / width, flops * kNanosecondsPerFlop, [&](int task) {
      const int j = k + (task + 1) * width, columns = std::min(width, n - j),
                below = n - j - columns;
      Blas<T>::syrk("L", "N", &columns, &width, &realMinusOne, &A(j, k), &n, &realOne, &A(j, j),
                    &n);
      if (below > 0)
        Blas<T>::gemm("N", "C", &below, &columns, &width, &minusOne, &A(j + columns, k), &n,
                      &A(j, k), &n, &one, &A(j + columns, j), &n);
      if (task == 0) definite = factor(j);
    });
  }
  for (int i = 0; i < n && definite; ++i) definite = std::isfinite(std::real(A(i, i)));
  return definite;
}

template <class T>
void product(Matrix<T> A, Form formA, Matrix<T> B, Form formB, Matrix<T> C, bool add) {
  if (C.size() == 0) return;
  const int inner = formA == Form::Plain ? A.columns : A.rows;
  const int leadingA = std::max(A.rows, 1), leadingB = std::max(B.rows, 1);
  const T one = 1, keep = add ? 1 : 0;
  share(C.columns, 2 * kFlops<T> * C.size() * inner, [&](int first, int count) {
    Blas<T>::gemm(flag(formA), flag(formB), &C.rows, &count, &inner, &one, A.data, &leadingA,
                  formB == Form::Plain ? B.column(first) : B.data + first, &leadingB, &keep,
                  C.column(first), &C.rows);
  });
}

template <class T>
void gramByStrips(Matrix<T> A, Form form, Matrix<T> C, bool add) {
  constexpr int kWidth = 128;
  const bool plain = form == Form::Plain;
  const int n = C.rows, inner = plain ? A.columns : A.rows, leading = std::max(A.rows, 1);
  const double flops = kFlops<T> * C.size() * inner, realKeep = add;
  const T one = 1, keep = realKeep;
  const auto strip = [&](int first) { return plain ? A.data + first : A.column(first); };
  countFlops(flops);
  parallelFor((n + kWidth - 1) / kWidth, flops * kNanosecondsPerFlop, [&](int task) {
    const int j = task * kWidth, columns = std::min(kWidth, n - j), below = n - j - columns;
    Blas<T>::syrk("L", flag(form), &columns, &inner, &kOne, strip(j), &leading, &realKeep, &C(j, j),
                  &n);
    if (below > 0)
      Blas<T>::gemm(flag(form), plain ? "C" : "N", &below, &columns, &inner, &one,
                    strip(j + columns), &leading, strip(j), &leading, &keep, &C(j + columns, j),
                    &n);
  });
}

// The lower part of a panel of the inverse depends only on the trailing part of L.
template <class T>
void invertByPanels(Matrix<T> L, Matrix<T> inverse) {
  const int n = L.rows, width = std::clamp(n / 64 * 8, 32, 256);
  const double flops = 2 * kFlops<T> * std::pow(n, 3) / 3;
  const T one = 1;
  countFlops(flops);
  parallelFor((n + width - 1) / width, flops * kNanosecondsPerFlop, [&](int task) {
    const int j = task * width, rows = n - j, columns = std::min(width, rows);
    for (int k = j; k < j + columns; ++k) {
      std::fill_n(&inverse(j, k), rows, T(0));
      inverse(k, k) = 1;
    }
    for (Flag form : {"N", "C"})
      Blas<T>::trsm("L", "L", form, "N", &rows, &columns, &one, &L(j, j), &n, &inverse(j, j), &n);
  });
  mirrorLower(inverse);
}

}  // namespace

#define CONEWALK_DEFINE_PRODUCTS(T)                                                        \
  template <>                                                                              \
  void multiply(Matrix<T> A, Form formA, Matrix<T> B, Form formB, Matrix<T> C, bool add) { \
    product(A, formA, B, formB, C, add);                                                   \
  }                                                                                        \
  template <>                                                                              \
  void gram(Matrix<T> A, Form form, Matrix<T> C, bool add) {                               \
    gramByStrips(A, form, C, add);                                                         \
  }                                                                                        \
  template <>                                                                              \
  void multiplyTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B) {                \
    onStrips(Blas<T>::trmm, side, L, form, B);                                             \
  }                                                                                        \
  template <>                                                                              \
  void solveTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B) {                   \
    onStrips(Blas<T>::trsm, side, L, form, B);                                             \
  }                                                                                        \
  template <>                                                                              \
  void invertFromCholesky(Matrix<T> L, Matrix<T> inverse) {                                \
    invertByPanels(L, inverse);                                                            \
  }
CONEWALK_DEFINE_PRODUCTS(double)
CONEWALK_DEFINE_PRODUCTS(Complex)
#undef CONEWALK_DEFINE_PRODUCTS

template <>
void multiplyParts(double sign, Part<double> A, Part<double> B, Part<double> C, bool add) {
  dgemm_("N", "T", &C.rows, &C.columns, &A.columns, &sign, A.data, &A.stride, B.data, &B.stride,
         add ? &kOne : &kZero, C.data, &C.stride);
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

template <>
bool cholesky(Matrix<Complex> A) {
  return panelCholesky(A);
}

}  // namespace conewalk
