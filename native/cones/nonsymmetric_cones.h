#pragma once

#include "cones/hypograph.h"
#include "cones/run.h"

namespace conewalk {

// A run of cones of one family, in every direction with the primal-dual scaling and the corrector
// of Dahl and Andersen (2022). With the shadows x̃ = −F′(y) and ỹ, for which −F′(ỹ) = x, the scaling
// is the BFGS update of μ F″(y) with H y = x and H ỹ = x̃.
//
// Here y is in the family's cone and x in its dual. Where a block has them the other way round,
// y = fromDual(Y) and x = toDual(X).
template <class T, class Family>
class NonsymmetricCones : public Cone<T> {
 public:
  explicit NonsymmetricCones(const Run<T>& run) : terms_(run.terms), firstTerm_(run.firstTerm()) {
    for (int k = run.first; k < run.end; ++k) members_.emplace_back(Family{run.layout.blocks[k]});
  }

  bool factorPrimal(const T* X, T alpha, const T* dX) override {
    return areInside(true, X, alpha, dX);
  }
  bool factorDual(const T* Y, T alpha, const T* dY) override {
    return areInside(false, Y, alpha, dY);
  }

  void settle(T* X, const T* Y) override {
    X_ = X;
    Y_ = Y;
  }

  void linearise() override {
    for (int k = 0; k < std::ssize(members_); ++k) {
      Member& cone = members_[k];
      findScaling(cone, cone.x(X_ + 3 * k), cone.y(Y_ + 3 * k));
      const Matrix<T> A = terms_.sources(firstTerm_ + k), G = terms_.G(firstTerm_ + k);
      for (int i = 0; i < A.columns; ++i)
        for (int j = 0; j < 3; ++j) G(j, i) = inner(cone.W[j], tripleAt(A.column(i)));
      terms_.weights[firstTerm_ + k] = 1.0;
    }
  }

  void setSecondOrder(T* dX, const T* dY) override {
    for (size_t k = 0; Member & cone : members_) {
      cone.secondOrder = cone.asX(cone.barrier.secondOrder(cone.x(dX + k), cone.y(dY + k)));
      k += 3;
    }
  }

  void primalStep(Aim<T> aim, const T* dY, Extent, T* dX) override {
    apply(dY, dX);
    for (size_t k = 0; const Member& cone : members_)
      for (int i = 0; i < 3; ++i, ++k) {
        dX[k] = aim.target * cone.shadow[i] - X_[k] - dX[k];
        if (aim.secondOrder) dX[k] -= cone.secondOrder[i];
      }
  }

  void apply(const T* V, T* out) override {
    for (const Member& cone : members_) {
      const Triple<T> v = tripleAt(V);
      const T a = inner(cone.W[0], v), b = inner(cone.W[1], v), c = inner(cone.W[2], v);
      for (int i = 0; i < 3; ++i) out[i] = a * cone.W[0][i] + b * cone.W[1][i] + c * cone.W[2][i];
      V += 3;
      out += 3;
    }
  }

  double flopsToApplyH() const override { return 600.0 * members_.size(); }

  double primalBound(T* dX, BoundSearch search) override { return bound(true, X_, dX, search); }
  double dualBound(const T* dY, BoundSearch search) override {
    return bound(false, Y_, dY, search);
  }

 private:
  // Nearer to the central path than this, the two secant equations are the same to rounding.
  static constexpr double kCentral = 1e-3;

  struct Member {
    explicit Member(Family own) : family(own) {}

    Triple<T> x(const T* X) const {
      return family.isDual() ? tripleAt(X) : family.toDual(tripleAt(X));
    }
    Triple<T> y(const T* Y) const { return asX(tripleAt(Y)); }
    // The inverse of `x`.
    Triple<T> asX(const Triple<T>& v) const { return family.isDual() ? v : family.fromDual(v); }

    bool isInside(bool isX, const T* point, T alpha, const T* step) const {
      const Triple<T> v = mix<T>(1, tripleAt(point), alpha, tripleAt(step));
      return isUnder(family, isX == family.isDual() ? family.fromDual(v) : v);
    }

    Family family;
    Barrier<T> barrier;
    // H = Σ Wⱼ Wⱼᵀ. These three are in the coordinates of X.
    std::array<Triple<T>, 3> W;
    Triple<T> shadow, secondOrder;
  };

  static Triple<T> cross(const Triple<T>& a, const Triple<T>& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  }

  // In the coordinates in which F″(y) is the identity, where x̃ = y,
  //     H = x xᵀ / xᵀy + δx δxᵀ / δxᵀδy + μ z zᵀ,   δx = x − μ x̃,   δy = y − μ ỹ,
  // and z is a unit vector at right angles to y and δy.
  static void findScaling(Member& cone, const Triple<T>& givenX, const Triple<T>& givenY) {
    const Barrier<T>& F = cone.barrier = Barrier<T>(cone.family, givenY);
    cone.shadow = cone.asX(F.inverse());
    const Triple<T> x = F.solveL(givenX), y = F.timesLTransposed(givenY);
    const T product = inner(x, y), mu = product / inner(y, y);
    if (!(mu > 0.0)) throw Breakdown("the iterate is singular to working precision");
    Triple<T> dx = mix<T>(1, x, -mu, y), dy;
    T curvature = 0;
    if (inner(dx, dx) > kCentral * kCentral * mu * mu) {
      dy = mix<T>(1, y, -mu, F.timesLTransposed(cone.family.conjugate(givenX)));
      curvature = inner(dx, dy);
    }
    if (!(curvature > 0.0)) {
      dy = abs(y[0]) > abs(y[2]) ? Triple<T>{-y[1], y[0], 0.0} : Triple<T>{0.0, -y[2], y[1]};
      dx = times(mu, dy);
      curvature = inner(dx, dy);
    }
    const Triple<T> z = cross(y, dy);
    cone.W = {cone.asX(times<T>(1.0 / sqrt(product), givenX)),
              cone.asX(F.timesL(times<T>(1.0 / sqrt(curvature), dx))),
              cone.asX(F.timesL(times<T>(sqrt(mu / inner(z, z)), z)))};
  }

  bool areInside(bool isX, const T* point, T alpha, const T* step) const {
    for (size_t k = 0; k < members_.size(); ++k)
      if (!members_[k].isInside(isX, point + 3 * k, alpha, step + 3 * k)) return false;
    return true;
  }

  // Few cones limit the step, and one look rules out the others.
  double bound(bool isX, const T* point, const T* step, BoundSearch search) const {
    double cap = search.cap;
    for (size_t k = 0; k < members_.size() && cap > 0; ++k) {
      const auto fits = [&](double alpha) {
        return members_[k].isInside(isX, point + 3 * k, alpha, step + 3 * k);
      };
      if (fits(cap)) continue;
      double outside = std::exchange(cap, 0);
      for (int round = 0; round < 60 && outside - cap > 0.25 * search.accuracy * cap; ++round)
        (fits((cap + outside) / 2) ? cap : outside) = (cap + outside) / 2;
    }
    return cap;
  }

  Terms<T>& terms_;
  int firstTerm_;
  std::vector<Member> members_;
  const T *X_ = nullptr, *Y_ = nullptr;
};

}  // namespace conewalk
