#pragma once

#include "cones/kinds/nonsymmetric.h"

namespace conewalk {

// |v₃| ≤ m = v₁^α v₂^(1 − α), with Chares's barrier (2009).
struct Power {
  static constexpr bool kIsTwoSided = true;

  explicit Power(const Block& block)
      : alpha_(block.exponent), isDual_(block.kind == Block::DualPower) {}

  bool isValid() const { return alpha_ > 0 && alpha_ < 1; }
  bool isDual() const { return isDual_; }

  // The e with −F′(e) = e, for the barrier of either cone.
  Triple<double> centre() const { return {std::sqrt(1 + alpha_), std::sqrt(2 - alpha_), 0}; }

  template <class T>
  Surface<T> surface(T v1, T v2) const {
    const T height = v2 * exp(alpha_ * log(v1 / v2)), beta = T(1) - alpha_;
    return {
        height, {alpha_ * height, beta * height}, alpha_ * beta * height, alpha_, {beta, alpha_}};
  }

  template <class T>
  Triple<T> fromDual(const Triple<T>& u) const {
    return {u[0] / alpha_, u[1] / (T(1) - alpha_), u[2]};
  }
  template <class T>
  Triple<T> toDual(const Triple<T>& v) const {
    return {v[0] * alpha_, v[1] * (T(1) - alpha_), v[2]};
  }

  // The v with −F′(v) = x. With |v₃| = m exp −t and u = (1 − exp −2t) / 2, an increasing function
  // of t is the margin by which x is in the dual cone, as a logarithm. Double is enough for t.
  template <class T>
  Triple<T> conjugate(const Triple<T>& x) const {
    const Triple<T> image = fromDual(x);
    const double beta = 1 - alpha_, odds = alpha_ / beta;
    double u = 0.5;
    if (x[2] != 0.0) {
      const double margin = toDouble(log(surface(image[0], image[1]).height / abs(x[2])));
      const auto uAt = [](double t) { return -std::expm1(-2 * t) / 2; };
      u = uAt(concaveRoot(margin, [&](double t) {
        const double at = uAt(t), a = at / odds, b = at * odds;
        return (t + alpha_ * std::log1p(a) + beta * std::log1p(b) - margin) /
               (1 + (1 - 2 * at) * (beta / (1 + a) + alpha_ / (1 + b)));
      }));
    }
    const T share = T(alpha_) / u, rest = (T(1) - alpha_) / u;
    const T v1 = (share + (T(1) - alpha_)) / x[0], v2 = (rest + alpha_) / x[1];
    const T size = surface(v1, v2).height * sqrt(T(1) - 2 * u);
    return {v1, v2, x[2] > 0.0 ? -size : size};
  }

  // After Hien (2015), v₁ and v₂ follow from the nearest point's |v₃|.
  Triple<double> nearestOnBoundary(const Triple<double>& v) const {
    const auto pointAt = [&](double size) {
      const auto at = [&](double given, double weight) {
        const double pull = weight * size * (abs(v[2]) - size);
        const double root = std::sqrt(given * given + 4 * pull);
        return given >= 0 ? (given + root) / 2 : 2 * pull / (root - given);
      };
      return Triple<double>{at(v[0], alpha_), at(v[1], 1 - alpha_), std::copysign(size, v[2])};
    };
    return pointAt(
        bisect(abs(v[2]), 0, [&](double size) { return isUnder(*this, pointAt(size)); }));
  }

 private:
  double alpha_;
  bool isDual_;
};

using PowerKind = NonsymmetricKind<Power>;

}  // namespace conewalk
