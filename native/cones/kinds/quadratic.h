#pragma once

#include "cones/quadratic_cones.h"

namespace conewalk {

// Plain or rotated.
struct QuadraticKind {
  static constexpr bool kIsMatrix = false;
  Block block;

  bool isValid() const { return block.order >= 2; }
  int degree() const { return 2; }
  double identity(int row) const { return isRotated() ? row < 2 : (row == 0) * std::sqrt(2.0); }

  // A plain cone has a single factor, and a rotated one has two, like a 2×2 matrix.
  std::pair<int, int> scalingRows(int row, int) const {
    return !isRotated() ? std::pair{0, 0} : row < 2 ? std::pair{row, row} : std::pair{0, 1};
  }

  int eigenvalueCount() const { return 2; }
  template <class T>
  void eigenvalues(const T* x, T* values) const {
    std::tie(values[0], values[1]) = algebra<T>().eigenvalues(x);
  }
  template <class T>
  bool isInside(const T* x) const {
    return algebra<T>().isInside(x);
  }
  // ‖u‖ − t is √2 times the eigenvalue.
  template <class T>
  T violation(const T* x) const {
    return -Jordan<T>::kRootOfTwo * algebra<T>().eigenvalues(x).first;
  }
  bool invert(const double* x, double* inverse) const {
    algebra<double>().mix(0, x, 1 / algebra<double>().determinant(x), x, inverse);
    return isInside(x);
  }
  // x − low × e is a multiple of the idempotent of the larger eigenvalue.
  void project(double* x) const {
    const auto [low, high] = algebra<double>().eigenvalues(x);
    if (low >= 0) return;
    algebra<double>().addIdentity(-low, x);
    scale(block.order, high > 0 ? high / (high - low) : 0, x);
  }

  void addTerms(std::vector<Couplings::Term>& terms, bool) const {
    using Kind = Couplings::Kind;
    const int n = block.order;
    if (n <= kLongestShortCone) return terms.push_back({Kind::Added, n, n});
    terms.insert(terms.end(), n, {Kind::Scalar, 1, 1});
    terms.insert(terms.end(), {{Kind::Added, 1, 0}, {Kind::Subtracted, 1, 0}});
  }
  bool joins(const Block& next, bool) const {
    return next.kind == Block::Quadratic || next.kind == Block::Rotated;
  }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    return std::make_unique<QuadraticCones<T>>(run);
  }

 private:
  bool isRotated() const { return block.kind == Block::Rotated; }
  template <class T>
  Jordan<T> algebra() const {
    return {block.order, isRotated()};
  }
};

}  // namespace conewalk
