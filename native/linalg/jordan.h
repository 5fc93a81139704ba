#pragma once

#include "linalg/vector.h"

namespace conewalk {

// The Jordan algebra of a quadratic cone, in which a vector acts like a 2×2 symmetric matrix: it
// has two eigenvalues, and the plain inner product is the trace of a product. The identity e is
// (√2, 0, …), or (1, 1, 0, …) for a rotated cone, and J = e eᵀ − I.
template <class T>
struct Jordan {
  int n;
  bool rotated;

  static inline const T kRootOfTwo = sqrt(T(2));

  int head() const { return rotated ? 2 : 1; }
  T trace(const T* x) const { return rotated ? x[0] + x[1] : kRootOfTwo * x[0]; }

  // aᵀb, from an index on
  T inner(const T* a, const T* b, int from = 0) const {
    T sum = 0;
    for (int i = from; i < n; ++i) sum += a[i] * b[i];
    return sum;
  }

  // aᵀ J b
  T pairing(const T* a, const T* b) const {
    return (rotated ? a[0] * b[1] + a[1] * b[0] : a[0] * b[0]) - inner(a, b, head());
  }

  T determinant(const T* x) const { return 0.5 * pairing(x, x); }
  bool isInside(const T* x) const { return x[0] > 0.0 && pairing(x, x) > 0.0; }

  // Half the distance between the eigenvalues.
  T radius(const T* x) const {
    const T half = rotated ? 0.5 * (x[0] - x[1]) : T(0);
    return sqrt(half * half + 0.5 * inner(x, x, head()));
  }

  // The smaller first. A rotated cone's keeps its digits however the two heads differ.
  std::pair<T, T> eigenvalues(const T* x) const {
    const T middle = 0.5 * trace(x), spread = radius(x), larger = middle + spread;
    return {middle > 0.0 ? determinant(x) / larger : middle - spread, larger};
  }

  void addIdentity(T factor, T* x) const {
    x[0] += rotated ? factor : kRootOfTwo * factor;
    if (rotated) x[1] += factor;
  }

  // out = p a + q J b. `out` may be either.
  void mix(T p, const T* a, T q, const T* b, T* out) const {
    const T first = b[0];
    out[0] = p * a[0] + q * b[rotated ? 1 : 0];
    if (rotated) out[1] = p * a[1] + q * first;
    for (int i = head(); i < n; ++i) out[i] = p * a[i] - q * b[i];
  }

  // out = factor P(v) x for det v = 1, where P(v) x = v (vᵀx) − J x is what v x v is to matrices.
  void sandwich(T factor, const T* v, const T* x, T* out) const {
    mix(factor * inner(v, x), v, -factor, x, out);
  }

  // out = factor P(v)⁻¹ x, for det v = 1
  void unsandwich(T factor, const T* v, const T* x, T* out) const {
    const T along = pairing(v, x);
    for (int i = 0; i < n; ++i) out[i] = along * v[i] - x[i];
    mix(0, out, factor, out, out);
  }

  // out = the square root of factor × x, which has determinant 1
  void root(T factor, const T* x, T* out) const {
    const T shrink = 1.0 / sqrt(2.0 + factor * trace(x));
    for (int i = 0; i < n; ++i) out[i] = shrink * factor * x[i];
    addIdentity(shrink, out);
  }

  // out = a ∘ b, which is (a b + b a) / 2 to matrices. `out` may be either.
  void product(const T* a, const T* b, T* out) const {
    const T ofB = 0.5 * trace(a), ofA = 0.5 * trace(b), ofIdentity = -0.5 * pairing(a, b);
    for (int i = 0; i < n; ++i) out[i] = ofA * a[i] + ofB * b[i];
    addIdentity(ofIdentity, out);
  }

  // q becomes the z with a ∘ z = q.
  void divide(const T* a, T determinantOfA, T* q) const {
    const T traceOfZ = pairing(q, a) / determinantOfA, traceOfA = trace(a);
    const T over = 1.0 / traceOfA, ofIdentity = traceOfZ - trace(q) * over;
    for (int i = 0; i < n; ++i) q[i] = (2.0 * q[i] - traceOfZ * a[i]) * over;
    addIdentity(ofIdentity, q);
  }
};

}  // namespace conewalk
