#pragma once

// Double-double and quad-double: numbers that are sums of N doubles, each within about the last
// place of the one before (Dekker; Hida, Li and Bailey). The error of a sum is relative to its
// terms, and not to its result. Files that include this must be compiled without fused operations.

#include <Eigen/Eigenvalues>
#include <cmath>
#include <compare>
#include <limits>

#include "precision/expansion.h"

namespace conewalk {

template <int N>
struct Extended {
  double x[N] = {};

  Extended() = default;
  constexpr Extended(double value) : x{value} {}
  template <int M>
  explicit Extended(const Extended<M>& other) {
    std::copy_n(other.x, std::min(M, N), x);
  }

  // From limbs that may overlap or cancel, where limb k is at most about ε^k times the largest
  // term.
  [[gnu::always_inline]] static Extended normalised(double (&sum)[N]) {
    Extended out;
    if constexpr (N == 2) {
      out.x[0] = sum[0] + sum[1];
      out.x[1] = sum[1] - (out.x[0] - sum[0]);
    } else {
      if (!std::isfinite(sum[0])) return sum[0];
      for (int p = N - 1; p > 0; --p) sum[p] = expansion::addExactly(sum[p - 1], sum[p]);
      int filled = 0;
      out.x[0] = sum[0];
      for (int p = 1; p < N; ++p)
        if (const double rest = expansion::addExactly(out.x[filled], sum[p]); rest != 0)
          out.x[++filled] = rest;
    }
    return out;
  }

  friend Extended operator-(Extended a) { return timesPowerOfTwo(a, -1); }

  friend Extended operator+(Extended a, const Extended& b) {
    expansion::unrolled<N>([&](auto p) { expansion::deposit<N - 1 - p>(a.x, b.x[N - 1 - p]); });
    return normalised(a.x);
  }
  friend Extended operator+(Extended a, double b) {
    expansion::deposit<0>(a.x, b);
    return normalised(a.x);
  }
  friend Extended operator+(double a, const Extended& b) { return b + a; }

  friend Extended operator-(const Extended& a, const Extended& b) { return a + -b; }
  friend Extended operator-(const Extended& a, double b) { return a + -b; }
  friend Extended operator-(double a, const Extended& b) { return -b + a; }

  friend Extended operator*(const Extended& a, const Extended& b) { return product<N>(a, b.x); }
  friend Extended operator*(const Extended& a, double b) { return product<1>(a, &b); }
  friend Extended operator*(double a, const Extended& b) { return b * a; }

  // Long division
  friend Extended operator/(Extended rest, const Extended& b) {
    double digits[N];
    for (int p = 0; p < N; ++p) {
      digits[p] = rest.x[0] / b.x[0];
      if (p < N - 1) rest -= b * digits[p];
    }
    return normalised(digits);
  }

  Extended& operator+=(const auto& other) { return *this = *this + other; }
  Extended& operator-=(const auto& other) { return *this = *this - other; }
  Extended& operator*=(const auto& other) { return *this = *this * other; }
  Extended& operator/=(const auto& other) { return *this = *this / other; }

  // Numbers that are nearly equal may be split into limbs differently.
  friend std::partial_ordering operator<=>(const Extended& a, const Extended& b) {
    if (std::abs(a.x[0] - b.x[0]) < 0x1p-50 * std::abs(b.x[0])) return (a - b).x[0] <=> 0;
    return a.x[0] <=> b.x[0];
  }
  friend bool operator==(const Extended& a, const Extended& b) { return a <=> b == 0; }

  friend bool isfinite(const Extended& a) { return std::isfinite(a.x[0]); }
  friend bool isinf(const Extended& a) { return std::isinf(a.x[0]); }
  friend bool isnan(const Extended& a) { return std::isnan(a.x[0]); }
  friend Extended abs(const Extended& a) { return a.x[0] < 0 ? -a : a; }

  // Newton's method, with the slope of the first guess: each step gains a limb.
  friend Extended sqrt(const Extended& a) {
    Extended root = std::sqrt(a.x[0]);
    if (!std::isnormal(root.x[0])) return root;
    const double slope = 2 * root.x[0];
    for (int step = 0; step < N; ++step) root += (a - root * root).x[0] / slope;
    return root;
  }

  // a = k ln 2 + 2^kHalvings r. The series is of e^r − 1, which keeps its digits when squared back.
  friend Extended exp(const Extended& a) {
    if (!(std::abs(a.x[0]) < 709)) return std::exp(a.x[0]);
    constexpr double kLn2[] = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56, 0x1.7b57a079a1934p-111,
                               -0x1.ace93a4ebe5d1p-165};
    constexpr int kHalvings = 9, kTerms = 4 * N + 1;
    const double k = std::round(a.x[0] / kLn2[0]);
    Extended r = a, excess;
    for (int p = 0; p < N; ++p) r -= Extended(kLn2[p]) * k;
    r = timesPowerOfTwo(r, 1.0 / (1 << kHalvings));
    for (int term = kTerms; term > 0; --term) excess = (excess + 1) * r / term;
    for (int step = 0; step < kHalvings; ++step) excess *= excess + 2;
    return timesPowerOfTwo(excess + 1, std::ldexp(1, static_cast<int>(k)));
  }

  // Newton's method on exp. Its error is relative to the larger of the result and 1.
  friend Extended log(const Extended& a) {
    Extended y = std::log(a.x[0]);
    if (!(std::abs(y.x[0]) < 709)) return y;
    for (int step = 0; step <= N / 2; ++step) y += a * exp(-y) - 1;
    return y;
  }

  // For a base that is not negative.
  friend Extended pow(const Extended& base, const Extended& exponent) {
    return base.x[0] > 0 ? exp(exponent * log(base)) : std::pow(base.x[0], exponent.x[0]);
  }

 private:
  // The factor b has M limbs. The small terms go first, so that they are rounded among themselves.
  template <int M>
  [[gnu::always_inline]] static Extended product(const Extended& a, const double* b) {
    double sum[N] = {};
    expansion::unrolled<N>([&](auto step) {
      constexpr int level = N - 1 - step;
      sum[level] = a.x[level] * b[0];
      expansion::unrolled<std::min(M, level + 1)>([&](auto q) {
        const double u = a.x[level - q], v = b[q];
        if constexpr (q > 0) expansion::deposit<level>(sum, u * v);
        if constexpr (level < N - 1) expansion::deposit<level + 1>(sum, std::fma(u, v, -(u * v)));
      });
    });
    return normalised(sum);
  }
};

using DoubleDouble = Extended<2>;
using QuadDouble = Extended<4>;

template <>
inline double toDouble(const DoubleDouble& value) {
  return value.x[0];
}

template <>
inline double toDouble(const QuadDouble& value) {
  return value.x[0];
}

}  // namespace conewalk

template <int N>
struct std::numeric_limits<conewalk::Extended<N>> : std::numeric_limits<double> {
  static constexpr int digits = N == 2 ? 104 : 209, digits10 = N == 2 ? 31 : 62;
  static constexpr double epsilon() { return N == 2 ? 0x1p-104 : 0x1p-209; }
  // Below this, the last limb has lost digits.
  static constexpr double min() { return N == 2 ? 0x1p-969 : 0x1p-863; }
};

template <int N>
struct Eigen::NumTraits<conewalk::Extended<N>> : Eigen::GenericNumTraits<conewalk::Extended<N>> {
  using T = conewalk::Extended<N>;
  enum { IsInteger = 0, IsSigned = 1, RequireInitialization = 1, AddCost = 20, MulCost = 20 };
  static T epsilon() { return std::numeric_limits<T>::epsilon(); }
  static T dummy_precision() { return 1e3 * epsilon(); }
};
