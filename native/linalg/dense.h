#pragma once

// The dense kernels. Everything above this file is a template over the number type, so a
// precision is one implementation of these functions: OpenBLAS for double, and precision/ for the
// rest. Triangular and symmetric arguments are read from their lower triangle.

#include <stdexcept>

#include "linalg/matrix.h"

namespace conewalk {

// Transposing a complex matrix conjugates it too.
enum class Form : char { Plain = 'N', Transposed = 'C' };
enum class Side : char { Left = 'L', Right = 'R' };

// Rounding has destroyed something that holds in exact arithmetic.
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// From this order on, threads share a product or a solve with one vector.
constexpr int kSmallestSharedOrder = 1400;

// C = A B, or C += A B, with each factor in the given form
template <class T>
void multiply(Matrix<T> A, Form formA, Matrix<T> B, Form formB, Matrix<T> C, bool add = false);
// C = sign A Bᵀ, or C += that. In double it stays on the calling thread.
template <class T>
void multiplyParts(double sign, Part<T> A, Part<T> B, Part<T> C, bool add);
// C = A Aᵀ, or Aᵀ A when transposed; or C += that. Only the lower triangle is written.
template <class T>
void gram(Matrix<T> A, Form form, Matrix<T> C, bool add = false);
// y = A x for symmetric A, of which both triangles are stored
template <class T>
void multiplySymmetric(Matrix<T> A, const T* x, T* y);
// B = L B or B L
template <class T>
void multiplyTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B);
// B = L⁻¹ B or B L⁻¹
template <class T>
void solveTriangular(Side side, Matrix<T> L, Form form, Matrix<T> B);
template <class T>
void solveTriangular(Matrix<T> L, Form form, T* x);

// Overwrites A with L, where A = L Lᵀ. False when A is not positive definite.
template <class T>
bool cholesky(Matrix<T> A);
// Both triangles of (L Lᵀ)⁻¹.
template <class T>
void invertFromCholesky(Matrix<T> L, Matrix<T> inverse);

// False when A is singular.
template <class T>
bool factorLu(Matrix<T> A, int* pivots);
template <class T>
void solveLu(Matrix<T> A, const int* pivots, Matrix<T> B);

// Eigenvalues ascend. The first destroys A, and the second overwrites it with the eigenvectors.
template <class T>
void eigenvalues(Matrix<T> A, T* values);
template <class T>
void eigendecompose(Matrix<T> A, T* values);
// The same for a tridiagonal matrix, whose diagonal becomes the eigenvalues.
void eigendecomposeTridiagonal(double* diagonal, double* offDiagonal, Matrix<double> vectors);

// Cholesky with the largest pivot first, until none is above `tolerance`. Returns the rank.
int pivotedCholesky(Matrix<double> A, double tolerance, int* order);

// The next precision down, which needs only these two kernels.
template <class T>
struct Coarser {
  using Type = float;
  static float round(double value) { return static_cast<float>(value); }
};
template <>
bool cholesky(Matrix<float> A);
template <>
void solveTriangular(Matrix<float> L, Form form, float* x);

template <class T>
void multiply(Matrix<T> A, Matrix<T> B, Matrix<T> C, bool add = false) {
  multiply(A, Form::Plain, B, Form::Plain, C, add);
}

// A = L⁻¹ A L⁻ᵀ, for both triangles of A
template <class T>
void reduceByCholesky(Matrix<T> L, Matrix<T> A) {
  solveTriangular(Side::Left, L, Form::Plain, A);
  solveTriangular(Side::Right, L, Form::Transposed, A);
}

}  // namespace conewalk
