#pragma once

#include "cones/deviation.h"
#include "linalg/jordan.h"
#include "linalg/scratch.h"

namespace conewalk {

// Adds a quadratic cone's part of a Deviation, from the scaled point λ and the scaled steps. Seen
// as matrices, a b is a ∘ b plus a skew part, the wedge of the traceless parts of a and b.
template <class T>
void addQuadraticDeviation(Jordan<T> cone, const T* lambda, const T* dx, const T* dy, T mu,
                           Scratch<T>& scratch, Deviation<T>& deviation) {
  struct Product {
    T *symmetric, *a, *b;
  };
  const auto storage = scratch.take(cone.n, 15);
  int used = 0;
  const auto sum = [&](const T* first, T factor, const T* second) {
    T* out = storage.column(used++);
    addScaled(cone.n, first, factor, second, out);
    return out;
  };
  // Near the end the two factors are nearly parallel, and only this keeps the wedge's digits.
  const auto withWedge = [&](T* symmetric, const T* a, T* b) {
    const Product z{symmetric, sum(a, 0, a), b};
    for (T* factor : {z.a, z.b}) cone.addIdentity(-0.5 * cone.trace(factor), factor);
    if (const T square = cone.inner(z.a, z.a); square > 0.0)
      axpy(cone.n, -cone.inner(z.a, z.b) / square, z.a, z.b);
    return z;
  };
  const auto times = [&](const T* a, T* b, T shift) {
    cone.product(a, b, b);
    cone.addIdentity(shift, b);
    return b;
  };
  const auto wedges = [&](const Product& y, const Product& z) {
    return 0.5 * (cone.inner(y.a, z.a) * cone.inner(y.b, z.b) -
                  cone.inner(y.a, z.b) * cone.inner(y.b, z.a));
  };

  const Product steps = withWedge(times(dx, sum(dy, 0, dy), 0), dx, sum(dy, 0, dy));
  deviation.secondOrder += cone.inner(steps.symmetric, steps.symmetric) + wedges(steps, steps);
  T *x1 = sum(lambda, 1, dx), *y1 = sum(lambda, 1, dy), *zero = sum(lambda, -1, lambda);
  const Product Z0{times(lambda, sum(lambda, 0, lambda), -mu), zero, zero};
  const Product Z1 = withWedge(times(lambda, sum(x1, 1, y1), -mu), lambda, sum(dy, -1, dx));
  const Product Z2 = withWedge(times(x1, sum(y1, 0, y1), 0), x1, y1);
  deviation.add(Z0, Z1, Z2, [&](const Product& y, const Product& z) {
    return cone.inner(y.symmetric, z.symmetric) - wedges(y, z);
  });
}

}  // namespace conewalk
