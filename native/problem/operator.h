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
    for (int i = 0; i < constraints(); ++i)
      stretches_.push_back(longestStretch(starts_[i], starts_[i + 1]));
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
                     for (size_t i = first; i < end; ++i) out[i] = dotRow(i, gatheredX);
                   });
  }

  // V += factor Aᵀy
  void addAdjoint(T factor, const T* y, T* V) const {
    for (int i = 0; i < constraints(); ++i) {
      const T weight = factor * y[i];
      const auto [from, to] = stretches_[i];
      sparseAxpy<T>(from - starts_[i], weight, values_.data() + starts_[i],
                    places_.data() + starts_[i], V);
      if (from == to) continue;
      axpy<T>(to - from, weight, &values_[from], V + places_[from]);
      sparseAxpy<T>(starts_[i + 1] - to, weight, values_.data() + to, places_.data() + to, V);
    }
  }

  Buffer<T> C;

 private:
  // Entries whose places are consecutive, which need no indices. A row without them has an empty
  // stretch at its end.
  using Stretch = std::pair<size_t, size_t>;
  static constexpr size_t kShortestStretch = 64;

  Stretch longestStretch(size_t first, size_t end) const {
    Stretch longest{end, end};
    for (size_t from = first, to = first + 1; from + kShortestStretch <= end; from = to++) {
      while (to < end && places_[to] == places_[to - 1] + 1) ++to;
      if (to - from >= std::max(kShortestStretch, longest.second - longest.first))
        longest = {from, to};
    }
    return longest;
  }

  T dotRow(size_t i, const T* x) const {
    const auto [from, to] = stretches_[i];
    const T before =
        sparseDot(from - starts_[i], values_.data() + starts_[i], places_.data() + starts_[i], x);
    if (from == to) return before;
    return before + dot(to - from, &values_[from], x + places_[from]) +
           sparseDot(starts_[i + 1] - to, values_.data() + to, places_.data() + to, x);
  }

  std::vector<size_t> starts_;
  std::vector<Stretch> stretches_;
  std::vector<int> places_;
  std::vector<T> values_;
};

}  // namespace conewalk
