#pragma once

// Complex matrices in double. The products, triangular solves and Cholesky kernels of dense.h take
// them too, with "symmetric" read as Hermitian. Here is what differs.

#include <complex>

#include "linalg/dense.h"

namespace conewalk {

using Complex = std::complex<double>;

// The real and imaginary part of each number in turn.
inline double* partsOf(Complex* z) { return reinterpret_cast<double*>(z); }
inline const double* partsOf(const Complex* z) { return reinterpret_cast<const double*>(z); }
inline Complex* numbersOf(double* parts) { return reinterpret_cast<Complex*>(parts); }
inline const Complex* numbersOf(const double* parts) {
  return reinterpret_cast<const Complex*>(parts);
}

// xᴴ y
Complex innerProduct(size_t n, const Complex* x, const Complex* y) noexcept;
// y += a x, for arrays that do not overlap
void addMultiple(size_t n, Complex a, const Complex* x, Complex* y) noexcept;

void eigenvalues(Matrix<Complex> A, double* values);
void eigendecompose(Matrix<Complex> A, double* values);

inline void mirrorLower(Matrix<Complex> A) {
  forEachMirroredPair(A, [](Complex& lower, Complex& upper) { upper = conj(lower); });
  for (int i = 0; i < A.rows; ++i) A(i, i).imag(0);
}

inline void symmetrise(Matrix<Complex> A) {
  forEachMirroredPair(A, [](Complex& lower, Complex& upper) {
    lower = 0.5 * (lower + conj(upper));
    upper = conj(lower);
  });
  for (int i = 0; i < A.rows; ++i) A(i, i).imag(0);
}

inline void transpose(Matrix<Complex> A) {
  for (size_t k = 0; k < A.size(); ++k) A.data[k] = conj(A.data[k]);
  transpose<Complex>(A);
}

inline double squaredNorm(Matrix<Complex> A) {
  return dot(2 * A.size(), partsOf(A.data), partsOf(A.data));
}

}  // namespace conewalk
