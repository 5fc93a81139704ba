#pragma once

#include "cones/slack_factor.h"
#include "schur/block_assembler.h"

namespace conewalk {

enum class Direction { Hkm, DualHkm, Nt, Aho };

// Which entries of a result the caller will read.
enum class Extent { All, Constrained };

// One semidefinite block of the current point, with X = LX LXᵀ.
template <class T>
struct FactoredPair {
  Matrix<T> X, LX;
  const T* Y;
  SlackFactor<T>* factorY;
};

// A search direction is a choice of P in the generalisation of (28),
//     sym(P (ΔX Y + X ΔY + Q) P⁻¹) = σμ I − sym(P X Y P⁻¹),
// where Q is Mehrotra's second-order term or zero. For every P, its solution has the form
//     ΔX = σμ Y⁻¹ − X − H(ΔY) − S(Q),   with H(V) = S(X V).
template <class T>
class Scaling {
 public:
  Scaling(PatternAlgebra<T>& algebra, Scratch<T>& scratch)
      : algebra_(algebra), scratch_(scratch), n_(algebra.pattern().order) {}
  virtual ~Scaling() = default;

  virtual void update(const FactoredPair<T>& point) = 0;
  // Q = ΔX ΔY
  virtual void setSecondOrder(Matrix<T> dX, const T* dY) = 0;
  // out = H(V), plus S(Q) when asked
  virtual void apply(const T* V, bool secondOrder, Extent extent, Matrix<T> out) = 0;
  virtual SchurOperator<T> schurOperator() = 0;
  // Z = P Z P⁻¹
  virtual void conjugate(Matrix<T> Z) = 0;

 protected:
  // out = sym(A B) for symmetric B. Destroys A.
  void symmetricProduct(Matrix<T> A, Matrix<T> B, Extent extent, Matrix<T> out) {
    const Pattern& pattern = algebra_.pattern();
    if (extent == Extent::All || 2 * pattern.constrained.size() * kSparsePenalty > A.size()) {
      multiply(A, B, out);
      return symmetrise(out);
    }
    transpose(A);
    fillConstrained([&](int i, int j) { return dot(n_, A.column(i), B.column(j)); },
                    0.3 * kSlowdown<T> * n_ * pattern.constrained.size(), out);
  }

  // Sets the constrained entries of `out` to those of sym(G), where Gᵢⱼ = entry(i, j).
  template <class Entry>
  void fillConstrained(Entry entry, double nanoseconds, Matrix<T> out) {
    const Pattern& pattern = algebra_.pattern();
    parallelRanges(pattern.constrained.size(), nanoseconds, 4, [&](size_t first, size_t end) {
      for (size_t k = first; k < end; ++k) {
        const int p = pattern.constrained[k], i = pattern.row[p], j = pattern.column[p];
        out(i, j) = i == j ? entry(i, i) : (entry(i, j) + entry(j, i)) * 0.5;
      }
    });
  }

  PatternAlgebra<T>& algebra_;
  Scratch<T>& scratch_;
  int n_;
};

}  // namespace conewalk
