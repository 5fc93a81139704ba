#pragma once

#include <vector>

#include "cones/cone.h"
#include "linalg/lanczos.h"

namespace conewalk {

// L Lᵀ + α Δ stays positive definite while α < −1 / λ, for the smallest eigenvalue λ of L⁻¹ Δ L⁻ᵀ.
inline double boundFromEigenvalue(double smallest, double cap) {
  return smallest * cap < -1 ? -1 / smallest : cap;
}

// Above this order, Lanczos is cheaper than all the eigenvalues.
constexpr int kLargestExactBound = 32;

// Destroys Δ.
template <class T>
double exactBound(Matrix<T> L, Matrix<T> delta, double cap) {
  reduceByCholesky(L, delta);
  std::vector<double> values(L.rows);
  if constexpr (std::is_same_v<T, double>) {
    eigenvalues(delta, values.data());
  } else {
    // Only the reduction needs the digits. It leaves a well scaled matrix, and the bound is a
    // double.
    std::vector<double> rounded(delta.size());
    for (size_t k = 0; k < rounded.size(); ++k) rounded[k] = toDouble(delta.data[k]);
    eigenvalues(Matrix<double>(rounded.data(), L.rows), values.data());
  }
  return boundFromEigenvalue(values[0], cap);
}

// An estimate, which the next Cholesky factorisation confirms. solve(form, x) applies L⁻¹ or L⁻ᵀ,
// and multiply(x, y) sets y = Δ x.
template <class T, class Solve, class Multiply>
double estimatedBound(int n, Solve solve, Multiply multiply, BoundSearch search) {
  std::vector<T> work(n);
  const auto apply = [&](const T* in, T* out) {
    std::copy_n(in, n, work.data());
    solve(Form::Transposed, work.data());
    multiply(work.data(), out);
    solve(Form::Plain, out);
  };
  return boundFromEigenvalue(
      estimateSmallestEigenvalue<T>(n, apply, search.accuracy, 1 / search.cap), search.cap);
}

}  // namespace conewalk
