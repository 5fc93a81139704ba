#pragma once

#include <vector>

#include "cones/cone.h"

namespace conewalk {

// Diagonal blocks: linear inequalities. Every direction is the same here.
template <class T>
class DiagonalCone : public Cone<T> {
 public:
  // Each of the n has a term, with one of these weights.
  DiagonalCone(int n, T* weights) : n_(n), weights_(weights), secondOrder_(n) {}

  bool factorPrimal(const T* X, T alpha, const T* dX) override { return positive(X, alpha, dX); }
  bool factorDual(const T* Y, T alpha, const T* dY) override { return positive(Y, alpha, dY); }

  void settle(T* X, const T* Y) override {
    x_ = X;
    y_ = Y;
  }

  T squaredDistanceFromCentre(T mu) override {
    T sum = 0;
    for (int i = 0; i < n_; ++i) sum += (x_[i] * y_[i] - mu) * (x_[i] * y_[i] - mu);
    return sum;
  }

  void linearise() override {
    for (int i = 0; i < n_; ++i) weights_[i] = x_[i] / y_[i];
  }

  void setSecondOrder(T* dX, const T* dY) override {
    for (int i = 0; i < n_; ++i) secondOrder_[i] = dX[i] * dY[i];
  }

  void primalStep(Aim<T> aim, const T* dY, Extent, T* dX) override {
    for (int i = 0; i < n_; ++i) {
      const T target = aim.secondOrder ? aim.target - secondOrder_[i] : aim.target;
      dX[i] = (target - x_[i] * dY[i]) / y_[i] - x_[i];
    }
  }

  void apply(const T* V, T* out) override {
    for (int i = 0; i < n_; ++i) out[i] = x_[i] * V[i] / y_[i];
  }

  double flopsToApplyH() const override { return 150.0 * n_; }

  void findCentring(Centring aim, const T* dX, const T* dY, T* out) override {
    for (int i = 0; i < n_; ++i)
      out[i] =
          aim.shift(toDouble((x_[i] + aim.primal * dX[i]) * (y_[i] + aim.dual * dY[i]))) / y_[i];
  }

  double primalBound(T* dX, BoundSearch search) override { return bound(x_, dX, search.cap); }
  double dualBound(const T* dY, BoundSearch search) override { return bound(y_, dY, search.cap); }

  void addDeviation(T* dX, const T* dY, T mu, Deviation<T>& deviation) override {
    for (int i = 0; i < n_; ++i) deviation.addScalarPair(x_[i], y_[i], dX[i], dY[i], mu);
  }

 private:
  bool positive(const T* v, T alpha, const T* dv) const {
    for (int i = 0; i < n_; ++i)
      if (!(v[i] + alpha * dv[i] > 0)) return false;
    return true;
  }

  double bound(const T* v, const T* dv, double cap) const {
    for (int i = 0; i < n_; ++i)
      if (v[i] + cap * dv[i] < 0.0) cap = std::min(cap, toDouble(-v[i] / dv[i]));
    return cap;
  }

  int n_;
  T* weights_;
  std::vector<T> secondOrder_;
  const T *x_ = nullptr, *y_ = nullptr;
};

}  // namespace conewalk
