#pragma once

// The exponential and the power cone both lie under a concave function m of degree 1:
//     v₁, v₂ ≥ 0   and   v₃ ≤ m(v₁, v₂),   or |v₃| ≤ m(v₁, v₂).
// The barrier is F = −log(m − v₃) [− log(m + v₃)] − c₁ log v₁ − c₂ log v₂, and has degree 3.
//
// A `Family` says what m is. Its dual cone is its own image under a symmetric map: u is in the dual
// just when fromDual(u) is in the cone, and `toDual` is the inverse.

#include <array>

#include "linalg/vector.h"

namespace conewalk {

using std::exp;
using std::log;

template <class T>
using Triple = std::array<T, 3>;

template <class T>
T inner(const Triple<T>& a, const Triple<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// p a + q b
template <class T>
Triple<T> mix(T p, const Triple<T>& a, T q, const Triple<T>& b) {
  return {p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]};
}

template <class T>
Triple<T> times(T factor, const Triple<T>& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

template <class T>
Triple<T> tripleAt(const T* v) {
  return {v[0], v[1], v[2]};
}

// m at a point, and its derivatives with respect to relative changes of v₁ and v₂. The second
// derivative of such an m is always −bend (1, −1)ᵀ (1, −1), and bend is a multiple of v₁ᵖ v₂¹⁻ᵖ.
template <class T>
struct Surface {
  T height;
  std::array<T, 2> slope;
  T bend;
  double p;
  // The barrier's c₁ and c₂.
  std::array<T, 2> c;
};

template <class Family, class T>
bool isUnder(const Family& family, const Triple<T>& v) {
  if (!(v[0] > 0.0 && v[1] > 0.0)) return false;
  return family.surface(v[0], v[1]).height > (Family::kIsTwoSided ? abs(v[2]) : v[2]);
}

// The barrier's derivatives at an interior point. F″ = L Lᵀ is never formed, since its condition
// grows like 1 / μ². In relative changes of v₁ and v₂,
//         ⎡ n₁  l₁₁   0  ⎤
//     L = ⎢ n₂  l₂₁  l₂₂ ⎥
//         ⎣ ρ    0    0  ⎦
template <class T>
class Barrier {
 public:
  Barrier() = default;

  template <class Family>
  Barrier(const Family& family, const Triple<T>& v)
      : v_{v[0], v[1]}, over_{1.0 / v[0], 1.0 / v[1]}, m_(family.surface(v[0], v[1])) {
    up_ = 1.0 / (m_.height - v[2]);
    down_ = Family::kIsTwoSided ? 1.0 / (m_.height + v[2]) : T(0);
    rho_ = sqrt(up_ * up_ + down_ * down_);
    const T along = (down_ - up_) * (down_ + up_) / rho_, across = 2.0 * up_ * down_ / rho_;
    n_ = {along * m_.slope[0], along * m_.slope[1]};
    const T e1 = across * m_.slope[0], e2 = across * m_.slope[1], r = m_.bend * (up_ + down_);
    const T b11 = m_.c[0] + e1 * e1, b22 = m_.c[1] + e2 * e2, b21 = e1 * e2;
    l11_ = sqrt(b11 + r);
    l21_ = (b21 - r) / l11_;
    l22_ = sqrt(b11 * b22 - b21 * b21 + r * (b11 + b22 + 2.0 * b21)) / l11_;
  }

  // −F′
  Triple<T> inverse() const {
    const auto at = [&](int k) { return (m_.slope[k] * (up_ + down_) + m_.c[k]) * over_[k]; };
    return {at(0), at(1), down_ - up_};
  }

  Triple<T> timesL(const Triple<T>& a) const {
    return {(n_[0] * a[0] + l11_ * a[1]) * over_[0],
            (n_[1] * a[0] + l21_ * a[1] + l22_ * a[2]) * over_[1], rho_ * a[0]};
  }
  Triple<T> timesLTransposed(const Triple<T>& y) const {
    const T y1 = y[0] * over_[0], y2 = y[1] * over_[1];
    return {n_[0] * y1 + n_[1] * y2 + rho_ * y[2], l11_ * y1 + l21_ * y2, l22_ * y2};
  }
  Triple<T> solveL(const Triple<T>& x) const {
    const T first = x[2] / rho_, second = (v_[0] * x[0] - n_[0] * first) / l11_;
    return {first, second, (v_[1] * x[1] - n_[1] * first - l21_ * second) / l22_};
  }

  // −½ F‴[Δy, F″⁻¹ Δx], which for a scalar is Δx Δy / y.
  Triple<T> secondOrder(const Triple<T>& dx, const Triple<T>& dy) const {
    const Triple<T> z = solveL(dx), a{dy[0] * over_[0], dy[1] * over_[1], dy[2]};
    const T b2 = z[2] / l22_, b1 = (z[1] - l21_ * b2) / l11_;
    const Triple<T> b{b1, b2, (z[0] - n_[0] * b1 - n_[1] * b2) / rho_};
    const T wa = a[0] - a[1], wb = b1 - b2;
    const T twist = (m_.p * wb + b2) * wa - a[0] * b1 + a[1] * b2;
    Triple<T> sum{-2.0 * m_.c[0] * a[0] * b1, -2.0 * m_.c[1] * a[1] * b2, 0.0};
    for (const auto& [over, sign] : {std::pair{up_, -1.0}, std::pair{down_, 1.0}}) {
      const Triple<T> normal{m_.slope[0], m_.slope[1], sign};
      const T ha = inner(normal, a) * over, hb = inner(normal, b) * over, bend = m_.bend * over;
      const T shear = twist - wa * hb - wb * ha;
      sum = mix<T>(1, sum, -over * (bend * wa * wb + 2.0 * ha * hb), normal);
      sum[0] += bend * (shear - wa * b1);
      sum[1] -= bend * (shear - wa * b2);
    }
    return {-0.5 * sum[0] * over_[0], -0.5 * sum[1] * over_[1], -0.5 * sum[2]};
  }

 private:
  std::array<T, 2> v_, over_, n_;
  Surface<T> m_;
  // The reciprocals of m − v₃ and of m + v₃.
  T up_, down_, rho_, l11_, l21_, l22_;
};

// The root of a concave increasing function with f(0) = 0 and f′(0) = 2, by Newton's method from
// below. `step(t)` gives (f(t) − target) / f′(t).
template <class Step>
double concaveRoot(double target, Step step) {
  double t = target / 2;
  for (int round = 0; round < 50; ++round) {
    const double change = step(t);
    t -= change;
    if (!(-change > 1e-8 * t)) break;
  }
  return t;
}

// The point between two at which a test turns true, to the last bit.
template <class Test>
double bisect(double whereFalse, double whereTrue, Test test) {
  for (int round = 0; round < 200; ++round) {
    const double middle = whereFalse / 2 + whereTrue / 2;
    if (middle == whereFalse || middle == whereTrue) break;
    (test(middle) ? whereTrue : whereFalse) = middle;
  }
  return whereTrue;
}

}  // namespace conewalk
