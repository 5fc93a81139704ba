#pragma once

#include "directions/scaling.h"

namespace conewalk {

// P = Y^½, equation (28), for which S(Z) = sym(Z Y⁻¹). The paper calls this direction dual HKM.
template <class T>
class Hkm : public Scaling<T> {
 public:
  Hkm(PatternAlgebra<T>& algebra, Scratch<T>& scratch) : Scaling<T>(algebra, scratch), Q_(n_) {}

  void update(const FactoredPair<T>& point) override { point_ = point; }

  // With a sparse factor, Q_ keeps ΔX, and Q is made a strip at a time.
  void setSecondOrder(Matrix<T> dX, const T* dY) override {
    if (!point_.factorY->isSparse()) return algebra_.multiplyRight(dX, dY, Q_);
    Q_.copyFrom(dX);
    secondOrderY_ = SparseColumns<T>(algebra_.pattern(), dY);
  }

  void apply(const T* V, bool secondOrder, Extent extent, Matrix<T> out) override {
    if (point_.factorY->isSparse()) return applySparsely(V, secondOrder, extent, out);
    const auto Z = scratch_.take(n_);
    if (secondOrder && isZero(algebra_.pattern().size(), V))
      Z.copyFrom(Q_);
    else
      algebra_.multiplyRight(point_.X, V, Z, secondOrder ? &Q_ : nullptr);
    this->symmetricProduct(Z, point_.factorY->inverse(), extent, out);
  }

  SchurOperator<T> schurOperator() override {
    return {point_.X, point_.factorY->inverse(), nullptr};
  }

  // The transposed Cholesky factor is Y^½ up to a rotation.
  void conjugate(Matrix<T> Z) override {
    multiplyTriangular(Side::Left, point_.factorY->dense(), Form::Transposed, Z);
    solveTriangular(Side::Right, point_.factorY->dense(), Form::Transposed, Z);
  }

 private:
  using Scaling<T>::algebra_, Scaling<T>::scratch_, Scaling<T>::n_;

  // A product of a dense symmetric matrix and a sparse one. Z is a sum of these.
  struct Term {
    Matrix<T> dense;
    const SparseColumns<T>& sparse;
  };

  void applySparsely(const T* V, bool secondOrder, Extent extent, Matrix<T> out) {
    const Pattern& pattern = algebra_.pattern();
    const SparseColumns<T> sparseV(pattern, V);
    std::vector<Term> Z;
    if (sparseV.nonzeros() > 0) Z.push_back({point_.X, sparseV});
    if (secondOrder) Z.push_back({Q_, secondOrderY_});
    size_t nonzeros = 0;
    for (const Term& term : Z) nonzeros += term.sparse.nonzeros();

    const double byEntry = 1.0 * pattern.constrained.size() * nonzeros;
    if (extent == Extent::Constrained && byEntry < point_.factorY->nanosecondsToDivide())
      return divideByEntry(Z, byEntry, out);
    countFlops(2.0 * n_ * nonzeros);
    divideByStrips(Z, out);
    if (extent == Extent::All) return symmetrise(out);
    for (int p : pattern.constrained) {
      const int i = pattern.row[p], j = pattern.column[p];
      out(i, j) = (out(i, j) + out(j, i)) * 0.5;
    }
  }

  // out = Z Y⁻¹
  void divideByStrips(const std::vector<Term>& Z, Matrix<T> out) {
    point_.factorY->divideByStrips(out, [&](int top, Matrix<T> strip) {
      const auto rows = scratch_.take(strip.rows, n_);
      strip.setZero();
      for (const Term& term : Z) {
        copyToStrip<T>(term.dense, top, rows);
        for (int j = 0; j < n_; ++j) term.sparse.addProductColumn(rows, j, strip.column(j));
      }
    });
  }

  // The constrained entries of sym(Z Y⁻¹), each from two columns.
  void divideByEntry(const std::vector<Term>& Z, double nanoseconds, Matrix<T> out) {
    const auto entry = [&](int i, int j) {
      T sum = 0;
      for (const Term& term : Z)
        sum += term.sparse.between(term.dense.column(i), point_.factorY->inverse().column(j));
      return sum;
    };
    this->fillConstrained(entry, nanoseconds, out);
  }

  FactoredPair<T> point_{};
  SquareMatrix<T> Q_;
  SparseColumns<T> secondOrderY_;
};

}  // namespace conewalk
