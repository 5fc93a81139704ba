#pragma once

#include "directions/scaling.h"
#include "linalg/complex.h"

namespace conewalk {

// Arithmetic between complex matrices and the folded ones of a Hermitian block: X and ΔX, which are
// whole, and those that lie on its places.
class HermitianAlgebra {
 public:
  // A complex matrix of unspecified contents, returned at the end of its scope.
  class Lease : public Matrix<Complex> {
   public:
    Lease(Scratch<double>& scratch, int n) : parts_(scratch.take(2 * n, n)) {
      data = numbersOf(parts_.data);
      rows = columns = n;
    }

   private:
    Scratch<double>::Lease parts_;
  };

  HermitianAlgebra(const Pattern& pattern, Scratch<double>& scratch)
      : pattern_(pattern), scratch_(scratch), n_(pattern.order) {}

  int order() const { return n_; }
  Lease take() const { return {scratch_, n_}; }
  bool isZero(const double* V) const { return conewalk::isZero(pattern_.size(), V); }
  bool isSparse() const { return areFew(pattern_.size()); }

  // out = X + α ΔX
  void unfold(const double* X, Matrix<Complex> out, double alpha = 0,
              const double* dX = nullptr) const {
    const auto at = [&](size_t i, size_t j) {
      return alpha == 0 ? X[j * n_ + i] : X[j * n_ + i] + alpha * dX[j * n_ + i];
    };
    for (int j = 0; j < n_; ++j)
      for (int i = j; i < n_; ++i) out(i, j) = {at(i, j), -at(j, i)};
    mirrorLower(out);
  }

  // out = herm(Z)
  void fold(Matrix<Complex> Z, double* out) const {
    for (int j = 0; j < n_; ++j)
      for (int i = 0; i < n_; ++i) *out++ = foldedEntry(i, j, Z(i, j), Z(j, i));
  }

  // out = V + α ΔV
  void expand(const double* V, Matrix<Complex> out, double alpha = 0,
              const double* dV = nullptr) const {
    out.setZero();
    for (size_t p = 0; p < pattern_.size(); ++p) {
      const int i = pattern_.row[p], j = pattern_.column[p];
      const double value = alpha == 0 ? V[p] : V[p] + alpha * dV[p];
      i < j ? out(j, i).imag(-value) : out(i, j).real(value);
    }
    mirrorLower(out);
  }

  // out += A V
  void addProduct(Matrix<Complex> A, const double* V, Matrix<Complex> out) const {
    const size_t nonzeros = pattern_.size() - std::count(V, V + pattern_.size(), 0.0);
    if (!areFew(nonzeros)) {
      const auto dense = take();
      expand(V, dense);
      return multiply<Complex>(A, dense, out, true);
    }
    countFlops(16.0 * n_ * nonzeros);
    parallelRanges(n_, 1.0 * n_ * nonzeros, 1, [&](size_t top, size_t end) {
      for (size_t p = 0; p < pattern_.size(); ++p) {
        if (V[p] == 0) continue;
        const int i = pattern_.row[p], j = pattern_.column[p];
        const Complex value = i < j ? Complex(0, V[p]) : V[p];
        addMultiple(end - top, value, A.column(i) + top, out.column(j) + top);
        if (i != j) addMultiple(end - top, conj(value), A.column(j) + top, out.column(i) + top);
      }
    });
  }

  bool needsFew(Extent extent) const {
    return extent == Extent::Constrained && areFew(pattern_.constrained.size());
  }

  // The constrained entries of herm(A B), for Hermitian B. Destroys A.
  void foldFewEntries(Matrix<Complex> A, Matrix<Complex> B, double* out) const {
    const std::vector<int>& places = pattern_.constrained;
    transpose(A);
    parallelRanges(places.size(), 1.0 * n_ * places.size(), 4, [&](size_t first, size_t end) {
      for (size_t k = first; k < end; ++k) {
        const int i = pattern_.row[places[k]], j = pattern_.column[places[k]];
        out[static_cast<size_t>(j) * n_ + i] =
            foldedEntry(i, j, innerProduct(n_, A.column(i), B.column(j)),
                        innerProduct(n_, A.column(j), B.column(i)));
      }
    });
  }

 private:
  // Of herm(Z), from Zᵢⱼ and Zⱼᵢ.
  static double foldedEntry(int i, int j, Complex own, Complex mirrored) {
    return 0.5 * (i < j ? own.imag() - mirrored.imag() : own.real() + mirrored.real());
  }

  bool areFew(size_t places) const {
    return 2 * places * kSparsePenalty < static_cast<size_t>(n_) * n_;
  }

  const Pattern& pattern_;
  Scratch<double>& scratch_;
  int n_;
};

}  // namespace conewalk
