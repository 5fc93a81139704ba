#pragma once

#include "schur/couplings.h"
#include "schur/outer_sum.h"

namespace conewalk {

// The numbers of the terms weight × G Gᵀ, which the cones keep up to date. Each matrix here is
// stored transposed, with a column for each constraint of the term's support.
template <class T>
class Terms {
 public:
  Terms(const Problem& problem, const Couplings& pattern)
      : couplings(pattern), weights(pattern.size()), starts_(pattern.size()) {
    size_t length = 0;
    for (int t = 0; t < couplings.size(); ++t) {
      starts_[t] = length;
      length += couplings.supports[t].size() * (offsetOfG(t) + couplings.terms[t].width);
    }
    numbers_ = Buffer<T>(length);
    std::vector<int> slot(couplings.size());
    couplings.forEachEntry(problem, [&](size_t e, int t, size_t source) {
      if (couplings.terms[t].sources == 0) return;
      if (couplings.supports[t][slot[t]] != problem.matrix[e] - 1) ++slot[t];
      sources(t)(static_cast<int>(source), slot[t]) = problem.value.get<T>(e);
    });
  }

  // The columns of A that G is made from.
  Matrix<T> sources(int t) {
    return {numbers_.data() + starts_[t], couplings.terms[t].sources, height(t)};
  }
  Matrix<T> G(int t) {
    return {numbers_.data() + starts_[t] + static_cast<size_t>(offsetOfG(t)) * height(t),
            couplings.terms[t].width, height(t)};
  }

  // For a term of one column g: gᵀy, and out += factor g.
  T dotWith(int t, const T* y) {
    const T* g = G(t).data;
    T sum = 0;
    for (int i : couplings.supports[t]) sum += *g++ * y[i];
    return sum;
  }
  void addTo(int t, T factor, T* out) {
    const T* g = G(t).data;
    for (int i : couplings.supports[t]) out[i] += factor * *g++;
  }

  // The largest weight with which such a term swamps no diagonal entry that it meets.
  template <class Diagonal>
  T balancedWeight(int t, Diagonal diagonal) {
    T most = 0;
    const T* g = G(t).data;
    for (int i : couplings.supports[t])
      if (const T value = *g++, entry = diagonal(i); entry > 0.0)
        most = std::max<T>(most, value * value / entry);
    return most > 0.0 ? 1.0 / most : T(1);
  }

  const Couplings& couplings;
  Buffer<T> weights;

 private:
  int height(int t) const { return static_cast<int>(couplings.supports[t].size()); }
  // Where G is a column of A, it is stored once.
  int offsetOfG(int t) const {
    const auto [kind, width, sourceCount] = couplings.terms[t];
    return kind == Couplings::Kind::Scalar || kind == Couplings::Kind::Free ? 0 : sourceCount;
  }

  std::vector<size_t> starts_;
  Buffer<T> numbers_;
};

}  // namespace conewalk
