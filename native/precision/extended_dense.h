#pragma once

// The kernels of linalg/dense.h for double-double and quad-double. The cubic ones recurse until
// nearly all their work is matrix products; eigenvalues go to Eigen.

#include "linalg/dense.h"
#include "precision/expansion_product.h"
#include "precision/extended.h"

namespace conewalk {

template <>
struct Coarser<DoubleDouble> {
  using Type = double;
  static double round(const DoubleDouble& value) { return value.x[0]; }
};
template <>
struct Coarser<QuadDouble> {
  using Type = DoubleDouble;
  static DoubleDouble round(const QuadDouble& value) { return Type(value); }
};
// These are OpenBLAS's, and not the templates below.
template <>
bool cholesky(Matrix<double> A);
template <>
void solveTriangular(Matrix<double> L, Form form, double* x);
template <>
void eigenvalues(Matrix<double> A, double* values);

namespace extended {

constexpr int kSmallestRecursion = 8;

template <class T>
Strided<T> view(Matrix<T> A, Form form = Form::Plain) {
  const Strided<T> plain{A.data, A.rows, A.columns, 1, A.rows};
  return form == Form::Plain ? plain : plain.transposed();
}

// B = L⁻¹ B
template <class T>
void solveLower(Strided<T> L, Strided<T> B) {
  const int n = L.rows, half = n / 2;
  if (n > kSmallestRecursion) {
    const auto top = B.part(0, 0, half, B.columns), bottom = B.part(half, 0, n - half, B.columns);
    solveLower(L.part(0, 0, half, half), top);
    addProduct(-1, L.part(half, 0, n - half, half), top, bottom);
    return solveLower(L.part(half, half, n - half, n - half), bottom);
  }
  // The few rows that are left, each copied to lie in one piece.
  const size_t width = B.columns;
  std::vector<T> rows((n + 1) * width, T(0));
  for (int i = 0; i < n; ++i) {
    T* row = &rows[n * width];
    for (size_t j = 0; j < width; ++j) row[j] = B(i, j);
    for (int k = 0; k < i; ++k) axpy<T>(width, -L(i, k), &rows[k * width], row);
    axpy<T>(width, 1.0 / L(i, i), row, &rows[i * width]);
    for (size_t j = 0; j < width; ++j) B(i, j) = rows[i * width + j];
  }
}

// C += L B, for a triangular L with zeros above its diagonal
template <class T>
void addLowerProduct(Strided<T> L, Strided<T> B, Strided<T> C) {
  const int n = L.rows, half = n / 2 / kSmallestRecursion * kSmallestRecursion;
  if (n <= 3 * kSmallestRecursion) return addProduct(1, L, B, C);
  const auto top = B.part(0, 0, half, B.columns), bottom = C.part(half, 0, n - half, C.columns);
  addLowerProduct(L.part(0, 0, half, half), top, C.part(0, 0, half, C.columns));
  addProduct(1, L.part(half, 0, n - half, half), top, bottom);
  addLowerProduct(L.part(half, half, n - half, n - half), B.part(half, 0, n - half, B.columns),
                  bottom);
}

// An upper triangular matrix is a lower one with its rows and columns in reverse.
template <class T>
Strided<T> reversedTranspose(Matrix<T> L) {
  return view(L).upsideDown().transposed().upsideDown();
}

template <class T>
bool cholesky(Strided<T> A) {
  const int n = A.rows, half = n / 2;
  if (n == 1) {
    if (!(A(0, 0) > 0.0) || !isfinite(A(0, 0))) return false;
    A(0, 0) = sqrt(A(0, 0));
    return true;
  }
  const auto first = A.part(0, 0, half, half), below = A.part(half, 0, n - half, half);
  const auto rest = A.part(half, half, n - half, n - half);
  if (!cholesky(first)) return false;
  solveLower(first, below.transposed());
  addProduct(-1, below, below.transposed(), rest, true);
  return cholesky(rest);
}

template <class T>
void symmetricEigen(Matrix<T> A, T* values, bool withVectors) {
  using Dense = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;
  if (!isfinite(dot(A.size(), A.data, A.data))) throw Breakdown("a matrix has overflowed");
  Eigen::Map<Dense> map(A.data, A.rows, A.rows);
  const int wanted = withVectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly;
  const auto solver = abandonably(2.0 * sizeof(T) * A.rows * A.size(), [copy = Dense(map), wanted] {
    return Eigen::SelfAdjointEigenSolver<Dense>(copy, wanted);
  });
  if (solver.info() != Eigen::Success) throw Breakdown("the eigenvalues did not converge");
  std::copy_n(solver.eigenvalues().data(), A.rows, values);
  if (withVectors) map = solver.eigenvectors();
}

}  // namespace extended

template <class T>
void multiply(Matrix<T> A, Form formA, Matrix<T> B, Form formB, Matrix<T> C, bool add) {
  if (!add) C.setZero();
  addProduct(1, extended::view(A, formA), extended::view(B, formB), extended::view(C));
}

template <class T>
void multiplyParts(double sign, Part<T> A, Part<T> B, Part<T> C, bool add) {
  const auto view = [](Part<T> M) { return Strided<T>{M.data, M.rows, M.columns, 1, M.stride}; };
  for (int j = 0; j < C.columns && !add; ++j) std::fill_n(&C(0, j), C.rows, T(0));
  if (C.rows > 0) addProduct(sign, view(A), view(B).transposed(), view(C));
}

template <class T>
void gram(Matrix<T> A, Form form, Matrix<T> C, bool add) {
  if (!add) C.setZero();
  const Strided<T> factor = extended::view(A, form);
  addProduct(1, factor, factor.transposed(), extended::view(C), true);
}

template <class T>
void multiplySymmetric(Matrix<T> A, const T* x, T* y) {
  for (int j = 0; j < A.rows; ++j) y[j] = dot(A.rows, A.column(j), x);
}

template <class T>
void multiplyTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B) {
  const SquareMatrix<T> triangle(L.rows), original(B.rows);
  copyTriangle<T>(L, triangle);
  original.copyFrom(B);
  B.setZero();
  const Form turned = side == Side::Left ? Form::Plain : Form::Transposed;
  const auto from = extended::view<T>(original, turned), to = extended::view(B, turned);
  if ((side == Side::Left) == (form == Form::Plain))
    return extended::addLowerProduct(extended::view<T>(triangle), from, to);
  extended::addLowerProduct(extended::reversedTranspose<T>(triangle), from.upsideDown(),
                            to.upsideDown());
}

template <class T>
void solveTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B) {
  if (B.size() == 0) return;
  const auto right = extended::view(B, side == Side::Left ? Form::Plain : Form::Transposed);
  if ((side == Side::Left) == (form == Form::Plain))
    return extended::solveLower(extended::view(L), right);
  extended::solveLower(extended::reversedTranspose(L), right.upsideDown());
}

template <class T>
void solveTriangular(Matrix<T> L, Form form, T* x) {
  const size_t n = L.rows;
  if (form == Form::Plain)
    for (size_t k = 0; k < n; ++k) axpy<T>(n - k - 1, -(x[k] /= L(k, k)), &L(k, k) + 1, x + k + 1);
  else
    for (size_t k = n; k-- > 0;) x[k] = (x[k] - dot(n - k - 1, &L(k, k) + 1, x + k + 1)) / L(k, k);
}

template <class T>
bool cholesky(Matrix<T> A) {
  return A.rows == 0 || extended::cholesky(extended::view(A));
}

template <class T>
void invertFromCholesky(Matrix<T> L, Matrix<T> inverse) {
  const SquareMatrix<T> inverseL(L.rows);
  inverseL.addToDiagonal(1);
  inverse.setZero();
  // L⁻¹ is triangular too, so each panel of its columns or rows stops at the diagonal.
  const int n = L.rows, width = std::max(2 * extended::kSmallestRecursion, n / 6);
  const Strided<T> G = extended::view<T>(inverseL);
  for (int k = 0; k < n; k += width)
    extended::solveLower(extended::view(L).part(k, k, n - k, n - k),
                         G.part(k, k, n - k, std::min(width, n - k)));
  for (int k = 0; k < n; k += width) {
    const int end = std::min(n, k + width);
    const Strided<T> rows = G.part(k, 0, end - k, end);
    addProduct(1, rows.transposed(), rows, extended::view(inverse).part(0, 0, end, end), true);
  }
  mirrorLower(inverse);
}

template <class T>
bool factorLu(Matrix<T> A, int* pivots) {
  for (int k = 0; k < A.rows; ++k) {
    const auto smaller = [](const T& a, const T& b) { return abs(a) < abs(b); };
    pivots[k] =
        static_cast<int>(std::max_element(&A(k, k), A.column(k + 1), smaller) - A.column(k));
    for (int j = 0; j < A.rows; ++j) std::swap(A(k, j), A(pivots[k], j));
    if (A(k, k) == 0.0 || !isfinite(A(k, k))) return false;
    const size_t below = A.rows - k - 1;
    scale(below, 1.0 / A(k, k), &A(k, k) + 1);
    for (int j = k + 1; j < A.rows; ++j) axpy(below, -A(k, j), &A(k, k) + 1, &A(k, j) + 1);
  }
  return true;
}

template <class T>
void solveLu(Matrix<T> A, const int* pivots, Matrix<T> B) {
  for (int j = 0; j < B.columns; ++j) {
    T* x = B.column(j);
    for (int k = 0; k < A.rows; ++k) std::swap(x[k], x[pivots[k]]);
    for (int k = 0; k < A.rows; ++k) axpy(A.rows - k - 1, -x[k], &A(k, k) + 1, x + k + 1);
    for (int k = A.rows; k-- > 0;) axpy(k, -(x[k] /= A(k, k)), A.column(k), x);
  }
}

template <class T>
void eigenvalues(Matrix<T> A, T* values) {
  extended::symmetricEigen(A, values, false);
}

template <class T>
void eigendecompose(Matrix<T> A, T* values) {
  extended::symmetricEigen(A, values, true);
}

}  // namespace conewalk
