#pragma once

// HKM and NT for a Hermitian block. They are those of directions/, with ᴴ in the place of ᵀ.

#include "cones/hermitian/algebra.h"

namespace conewalk {

// X = LX LXᴴ and Y = LY LYᴴ.
struct HermitianPoint {
  SquareMatrix<Complex> X, LX, LY, inverseY;

  explicit HermitianPoint(int n) : X(n), LX(n), LY(n), inverseY(n) {}
};

// Both directions have H(V) = herm(left V right). Near a solution of low rank `right` is huge, and
// the product cancels. It is then applied by its factors, whose rounding errors stay in its huge
// directions, where they do no harm; the matrix's own would swamp the small eigenvalues of X.
class HermitianScaling {
 public:
  HermitianScaling(const HermitianAlgebra& algebra, const HermitianPoint& point)
      : algebra_(algebra), point_(point), n_(algebra.order()), secondOrder_(n_) {}
  virtual ~HermitianScaling() = default;

  virtual void update() {}
  virtual Matrix<Complex> left() const = 0;
  virtual Matrix<Complex> right() const = 0;
  // Z = P Z P⁻¹
  virtual void conjugate(Matrix<Complex> Z) const = 0;

  void setSecondOrder(Matrix<Complex> dX, const double* dY) {
    secondOrder_.setZero();
    algebra_.addProduct(dX, dY, secondOrder_);
    prepareSecondOrder();
  }

  // out = H(V), plus S(Q) when asked
  virtual void apply(const double* V, bool secondOrder, Extent extent, double* out) const = 0;

 protected:
  virtual void prepareSecondOrder() {}

  const HermitianAlgebra& algebra_;
  const HermitianPoint& point_;
  int n_;
  SquareMatrix<Complex> secondOrder_;
};

class HermitianHkm : public HermitianScaling {
 public:
  using HermitianScaling::HermitianScaling;

  Matrix<Complex> left() const override { return point_.X; }
  Matrix<Complex> right() const override { return point_.inverseY; }

  void conjugate(Matrix<Complex> Z) const override {
    multiplyTriangular<Complex>(Side::Left, point_.LY, Form::Transposed, Z);
    solveTriangular<Complex>(Side::Right, point_.LY, Form::Transposed, Z);
  }

  void apply(const double* V, bool secondOrder, Extent extent, double* out) const override {
    const auto Z = algebra_.take();
    secondOrder ? Z.copyFrom(secondOrder_) : Z.setZero();
    algebra_.addProduct(point_.X, V, Z);
    if (algebra_.needsFew(extent)) return algebra_.foldFewEntries(Z, point_.inverseY, out);
    for (Form form : {Form::Transposed, Form::Plain})
      solveTriangular<Complex>(Side::Right, point_.LY, form, Z);
    algebra_.fold(Z, out);
  }
};

// With G = P⁻¹, both P X Pᴴ and Gᴴ Y G are diag(λ), and W = G Gᴴ.
class HermitianNt : public HermitianScaling {
 public:
  using HermitianScaling::HermitianScaling;

  Matrix<Complex> left() const override { return W_; }
  Matrix<Complex> right() const override { return W_; }

  // LXᴴ Y LX = V diag(λ²) Vᴴ gives G = LX V diag(λ)^−½.
  void update() override {
    const auto K = algebra_.take();
    copyTriangle<Complex>(point_.LX, K);
    multiplyTriangular<Complex>(Side::Left, point_.LY, Form::Transposed, K);
    gram<Complex>(K, Form::Transposed, G_);
    eigendecompose(G_, lambda_.data());
    if (!(lambda_[0] > 0)) throw Breakdown("the iterate is singular to working precision");
    P_.copyFrom(G_);
    for (int j = 0; j < n_; ++j) {
      const double stretch = sqrt(lambda_[j] = sqrt(lambda_[j]));
      scale(2 * n_, stretch, partsOf(P_.column(j)));
      scale(2 * n_, 1 / stretch, partsOf(G_.column(j)));
    }
    transpose(Matrix<Complex>(P_));
    solveTriangular<Complex>(Side::Right, point_.LX, Form::Plain, P_);
    multiplyTriangular<Complex>(Side::Left, point_.LX, Form::Plain, G_);
    gram<Complex>(G_, Form::Plain, W_);
    mirrorLower(Matrix<Complex>(W_));
  }

  void conjugate(Matrix<Complex> Z) const override {
    const auto PZ = algebra_.take();
    multiply<Complex>(P_, Z, PZ);
    multiply<Complex>(PZ, G_, Z);
  }

  void apply(const double* V, bool secondOrder, Extent extent, double* out) const override {
    if (secondOrder && algebra_.isZero(V)) return void(std::ranges::copy(folded_, out));
    const auto WV = algebra_.take();
    WV.setZero();
    algebra_.addProduct(W_, V, WV);
    if (algebra_.needsFew(extent)) {
      algebra_.foldFewEntries(WV, W_, out);
    } else {
      const auto half = algebra_.take();
      multiply<Complex>(WV, G_, half);
      multiply<Complex>(half, Form::Plain, G_, Form::Transposed, WV);
      algebra_.fold(WV, out);
    }
    if (secondOrder) axpy(folded_.size(), 1.0, folded_.data(), out);
  }

 private:
  // S(Q) = G [(Q̂ + Q̂ᴴ)ᵢⱼ / (λᵢ + λⱼ)] Gᴴ, where Q̂ = P Q P⁻¹.
  void prepareSecondOrder() override {
    const Matrix<Complex> Q = secondOrder_;
    conjugate(Q);
    for (int j = 0; j < n_; ++j)
      for (int i = 0; i < n_; ++i) Q(i, j) *= 2 / (lambda_[i] + lambda_[j]);
    symmetrise(Q);
    const auto half = algebra_.take();
    multiply<Complex>(G_, Q, half);
    multiply<Complex>(half, Form::Plain, G_, Form::Transposed, Q);
    algebra_.fold(Q, folded_.data());
  }

  SquareMatrix<Complex> P_{n_}, G_{n_}, W_{n_};
  Buffer<double> lambda_{static_cast<size_t>(n_)}, folded_{W_.size()};
};

}  // namespace conewalk
