#pragma once

#include "cones/kinds/nonsymmetric.h"

namespace conewalk {

// v₁ ≥ v₂ exp(v₃ / v₂), so m = v₂ log(v₁ / v₂).
struct Exponential {
  static constexpr bool kIsTwoSided = false;

  explicit Exponential(const Block& block) : isDual_(block.kind == Block::DualExponential) {}

  bool isValid() const { return true; }
  bool isDual() const { return isDual_; }

  // The e with −F′(e) = e, for the barrier of Y's cone.
  Triple<double> centre() const {
    if (isDual_) return {1.290927709856958, 0.8051020015847954, -0.8278383990656786};
    return {1.2589678864644602, 0.5564096186043385, -1.051383943750229};
  }

  template <class T>
  Surface<T> surface(T v1, T v2) const {
    const T height = v2 * log(v1 / v2);
    return {height, {v2, height - v2}, v2, 0, {1.0, 1.0}};
  }

  template <class T>
  Triple<T> fromDual(const Triple<T>& u) const {
    return {u[0], -u[2], u[2] - u[1]};
  }
  template <class T>
  Triple<T> toDual(const Triple<T>& v) const {
    return {v[0], -v[1] - v[2], -v[1]};
  }

  // The v with −F′(v) = x. With ω = −1 / (x₃ v₂), ω + log(1 + ω) is the margin by which x is in the
  // dual cone. Double is enough for ω: v is then exact for a margin that differs in its last bit.
  template <class T>
  Triple<T> conjugate(const Triple<T>& x) const {
    const T a = -x[2];
    const double margin = toDouble(x[1] / a + 1.0 + log(x[0] / a));
    const T omega = concaveRoot(
        margin, [&](double t) { return (t + std::log1p(t) - margin) * (1 + t) / (2 + t); });
    const T v1 = (1.0 + omega) / (omega * x[0]), v2 = 1.0 / (a * omega);
    return {v1, v2, surface(v1, v2).height - 1.0 / a};
  }

  // After Friberg (2023), v = s (exp ρ, 1, ρ) + t (−exp −ρ, 1 − ρ, 1) for one ρ with s, t ≥ 0.
  Triple<double> nearestOnBoundary(const Triple<double>& v) const {
    if (v[1] <= 0 && v[2] <= 0) return {std::max(v[0], 0.0), 0, v[2]};
    const auto parts = [&](double rho) {
      const double norm = rho * rho - rho + 1;
      return std::pair{std::max(0.0, (rho - 1) * v[2] + v[1]) / norm,
                       std::max(0.0, v[2] - rho * v[1]) / norm};
    };
    const auto isPast = [&](double rho) {
      const auto [s, t] = parts(rho);
      if (s == 0 || t == 0) return t == 0;
      return s * std::exp(rho) - t * std::exp(-rho) > v[0];
    };
    double reach = 1;
    while (reach < 1e50 && (isPast(-reach) || !isPast(reach))) reach *= 16;
    const double rho = bisect(-reach, reach, isPast);
    const auto [s, t] = parts(rho);
    return {rho > 0 ? std::max(0.0, v[0] + t * std::exp(-rho)) : s * std::exp(rho), s, s * rho};
  }

 private:
  bool isDual_;
};

using ExponentialKind = NonsymmetricKind<Exponential>;

}  // namespace conewalk
