#pragma once

#include <numeric>

#include "problem/layout.h"

namespace conewalk {

// The part of one constraint matrix that lies in one block.
template <class T>
struct Slice {
  int constraint, firstPlace;
  std::span<const int> places;
  std::span<const T> values;

  size_t size() const { return places.size(); }
  // Counted within the block.
  int place(size_t e) const { return places[e] - firstPlace; }
};

// C, and the operator A as a sparse row of places for each constraint.
template <class T>
class Operator {
 public:
  Operator(const Problem& problem, Layout& layout)
      : C(layout.sizes().slack),
        starts_(problem.b.size() + 1),
        places_(std::move(layout.entryPlaces)) {
    values_.reserve(places_.size());
    for (size_t e = 0; e < places_.size(); ++e) {
      if (problem.value.isZero(e)) continue;
      if (problem.matrix[e] == 0) {
        C[places_[e]] = problem.value.get<T>(e);
        continue;
      }
      ++starts_[problem.matrix[e]];
      places_[values_.size()] = places_[e];
      values_.push_back(problem.value.get<T>(e));
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  int constraints() const { return static_cast<int>(starts_.size()) - 1; }
  size_t entryCount() const { return values_.size(); }

  // Constraint i's entries from one place up to another.
  Slice<T> slice(int i, size_t firstPlace, size_t endPlace) const {
    const int *places = places_.data(), *stop = places + starts_[i + 1];
    const int* first = std::lower_bound(places + starts_[i], stop, firstPlace);
    const size_t count = std::lower_bound(first, stop, endPlace) - first;
    return {i,
            static_cast<int>(firstPlace),
            {first, count},
            {values_.data() + (first - places), count}};
  }

  // out = A(X), from X on the places with its off-diagonal entries doubled
  void apply(const T* gatheredX, T* out) const {
    parallelRanges(constraints(), 0.5 * kSlowdown<T> * values_.size(), 4,
                   [&](size_t first, size_t end) {
                     for (size_t i = first; i < end; ++i)
                       out[i] = sparseDot(starts_[i + 1] - starts_[i], values_.data() + starts_[i],
                                          places_.data() + starts_[i], gatheredX);
                   });
  }

  // V += factor Aᵀy
  void addAdjoint(T factor, const T* y, T* V) const {
    for (int i = 0; i < constraints(); ++i)
      sparseAxpy<T>(starts_[i + 1] - starts_[i], factor * y[i], values_.data() + starts_[i],
                    places_.data() + starts_[i], V);
  }

  Buffer<T> C;

 private:
  std::vector<size_t> starts_;
  std::vector<int> places_;
  std::vector<T> values_;
};

}  // namespace conewalk
