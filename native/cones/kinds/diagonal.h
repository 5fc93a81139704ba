#pragma once

#include "cones/diagonal_cone.h"
#include "cones/kinds/scalars.h"

namespace conewalk {

struct DiagonalKind : ScalarRows {
  int degree() const { return block.order; }
  double identity(int) const { return 1; }

  template <class T>
  bool isInside(const T* x) const {
    return violation(x) < 0.0;
  }
  template <class T>
  T violation(const T* x) const {
    return -*std::min_element(x, x + block.order);
  }
  bool invert(const double* x, double* inverse) const {
    std::transform(x, x + block.order, inverse, [](double value) { return 1 / value; });
    return isInside(x);
  }
  void project(double* x) const {
    for (int i = 0; i < block.order; ++i) x[i] = std::max(x[i], 0.0);
  }

  void addTerms(std::vector<Couplings::Term>& terms, bool) const {
    terms.insert(terms.end(), block.order, {Couplings::Kind::Scalar, 1, 1});
  }
  // A matrix of order 1 is an inequality too.
  bool joins(const Block& next, bool) const {
    return next.kind == Block::Diagonal || (next.isMatrix && next.packedLength() == 1);
  }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    return std::make_unique<DiagonalCone<T>>(run.rows(), &run.terms.weights[run.firstTerm()]);
  }
};

}  // namespace conewalk
