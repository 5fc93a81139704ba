#pragma once

#include "cones/nonsymmetric_cones.h"

namespace conewalk {

// A cone of one of the families of cones/hypograph.h, or its dual.
template <class Family>
struct NonsymmetricKind {
  static constexpr bool kIsMatrix = false;
  Block block;

  bool isValid() const { return block.order == 3 && family().isValid(); }
  int degree() const { return 3; }
  double identity(int row) const { return family().centre()[row]; }
  std::pair<int, int> scalingRows(int, int) const { return {0, 0}; }

  // Its one eigenvalue is how many times the identity can be taken from it.
  int eigenvalueCount() const { return 1; }
  template <class T>
  void eigenvalues(const T* x, T* values) const {
    const Triple<T> e{identity(0), identity(1), identity(2)};
    const auto fits = [&](double t) { return isInside(mix<T>(1, tripleAt(x), -t, e).data()); };
    // Far more than the identity's own distance from the boundary asks for.
    const double most = 100 * toDouble(abs(x[0]) + abs(x[1]) + abs(x[2]));
    values[0] = fits(0) ? bisect(most, 0, fits) : bisect(0, -most, fits);
  }
  template <class T>
  bool isInside(const T* x) const {
    return isUnder(family(), own(tripleAt(x)));
  }
  template <class T>
  T violation(const T* x) const {
    T least = 0;
    if (!isInside(x)) eigenvalues(x, &least);
    return -least;
  }

  bool invert(const double* x, double* inverse) const {
    if (!isInside(x)) return false;
    std::ranges::copy(own(Barrier<double>(family(), own(tripleAt(x))).inverse()), inverse);
    return true;
  }

  // For the dual cone by Moreau's decomposition.
  void project(double* x) const {
    const Triple<double> v = tripleAt(x);
    std::ranges::copy(family().isDual() ? mix(1.0, v, 1.0, nearest(times(-1.0, v))) : nearest(v),
                      x);
  }

  void addTerms(std::vector<Couplings::Term>& terms, bool) const {
    terms.push_back({Couplings::Kind::Added, 3, 3});
  }
  bool joins(const Block& next, bool) const { return next.kind == block.kind; }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    return std::make_unique<NonsymmetricCones<T, Family>>(run);
  }

 private:
  Family family() const { return Family{block}; }

  template <class T>
  Triple<T> own(const Triple<T>& x) const {
    return family().isDual() ? family().fromDual(x) : x;
  }

  Triple<double> nearest(const Triple<double>& v) const {
    if (isUnder(family(), v)) return v;
    if (isUnder(family(), family().fromDual(times(-1.0, v)))) return {};
    return family().nearestOnBoundary(v);
  }
};

}  // namespace conewalk
