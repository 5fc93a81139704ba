#pragma once

// Solves with a sparse factor. Vectors are indexed by position in the order of elimination.

#include "sparse/sparse_factor.h"

namespace conewalk {

// x = S L⁻¹ x, over the panels from `first` up to `end`. Their updates to rows from `outside` on go
// to `overflow` instead.
template <class T>
CONEWALK_VECTORISED void sweepForward(SparseFactor<T>& factor, int first, int end, T* x,
                                      int outside, T* overflow, T* __restrict work) noexcept {
  const FactorShape& shape = factor.shape();
  for (int p = first; p < end; ++p) {
    const FactorShape::Panel& panel = shape.panels[p];
    const Part<T> L = factor.numbersOf(panel);
    const int *rows = shape.rowsOf(panel) + L.columns, below = L.rows - L.columns;
    T* own = x + panel.first;
    for (int j = 0; j < L.columns; ++j) {
      const T value = own[j] *= factor.inverses()[panel.first + j];
      for (int i = j + 1; i < L.columns; ++i) own[i] -= L(i, j) * value;
    }
    const auto subtract = [&](auto change) {
      int i = 0;
      for (; i < below && rows[i] < outside; ++i) x[rows[i]] -= change(i);
      for (; i < below; ++i) overflow[rows[i]] -= change(i);
    };
    if (L.columns == 1 || below < 8) {
      subtract([&](int i) {
        T sum = 0;
        for (int j = 0; j < L.columns; ++j) sum += L(L.columns + i, j) * own[j];
        return sum;
      });
    } else {
      std::fill_n(work, below, T(0));
      addCombination(L.part(L.columns, 0, below, L.columns), T(1), own, 1, work);
      subtract([&](int i) { return work[i]; });
    }
    if (panel.negative) scale(L.columns, T(-1), own);
  }
}

// x = L⁻ᵀ x, over the same panels
template <class T>
CONEWALK_VECTORISED void sweepBackward(SparseFactor<T>& factor, int first, int end, T* x,
                                       T* __restrict work) noexcept {
  const FactorShape& shape = factor.shape();
  for (int p = end; p-- > first;) {
    const FactorShape::Panel& panel = shape.panels[p];
    const Part<T> L = factor.numbersOf(panel);
    const int* rows = shape.rowsOf(panel);
    const bool gathers = L.columns > 1 && L.rows >= 24;
    for (int i = L.columns; gathers && i < L.rows; ++i) work[i] = x[rows[i]];
    // Four columns take their products with the rows that are done together.
    for (int right = L.columns; right > 0; right -= 4) {
      const int left = std::max(0, right - 4);
      T sums[4] = {};
      const bool isGrouped = gathers && right - left == 4;
      if (isGrouped) fourDots(L.part(right, left, L.rows - right, 4), work + right, sums);
      for (int j = right; j-- > left;) {
        T sum = x[panel.first + j] - sums[j - left];
        if (gathers && !isGrouped)
          sum -= inlineDot(L.rows - j - 1, &L(j + 1, j), work + j + 1);
        else
          for (int i = isGrouped ? right : L.rows; --i > j;) sum -= L(i, j) * x[rows[i]];
        x[panel.first + j] = work[j] = sum * factor.inverses()[panel.first + j];
      }
    }
  }
}

// The subtrees share the threads. Each keeps its updates to the trunk apart until all have ended.
template <class T>
class Substitution {
 public:
  explicit Substitution(SparseFactor<T>& factor) : factor_(factor), shape_(factor.shape()) {
    for (int p : shape_.trunk)
      for (int j = 0; j < shape_.panels[p].width; ++j)
        trunkRows_.push_back(shape_.panels[p].first + j);
    // Rows of the trunk are few, and the pages of an overflow that hold none are never touched.
    const size_t lanes = std::min<size_t>(shape_.subtrees.size(), kMostLanes);
    for (size_t lane = 0; lane < lanes; ++lane) overflows_.emplace_back(shape_.order());
  }

  // x = K⁻¹ x
  void solve(T* x) {
    countFlops(4.0 * shape_.entries);
    forEachSubtree([&](FactorShape::Subtree tree, int lane, T* work) {
      const FactorShape::Panel& last = shape_.panels[tree.end - 1];
      sweepForward(factor_, tree.first, tree.end, x, last.first + last.width,
                   overflows_[lane].data(), work);
    });
    for (Buffer<T>& overflow : overflows_)
      for (int i : trunkRows_) x[i] += std::exchange(overflow[i], T(0));
    {
      const auto work = scratch_.take(shape_.order(), 1);
      for (int p : shape_.trunk) sweepForward(factor_, p, p + 1, x, shape_.order(), x, work.data);
    }
    solveBackward(x);
  }

  // x = L⁻ᵀ x
  void solveBackward(T* x) {
    {
      const auto work = scratch_.take(shape_.order(), 1);
      for (auto p = shape_.trunk.rbegin(); p != shape_.trunk.rend(); ++p)
        sweepBackward(factor_, *p, *p + 1, x, work.data);
    }
    forEachSubtree([&](FactorShape::Subtree tree, int, T* work) {
      sweepBackward(factor_, tree.first, tree.end, x, work);
    });
  }

 private:
  static constexpr size_t kMostLanes = 8;

  // A subtree's lane is fixed, so that sums are taken in the same order in every run.
  template <class Visit>
  void forEachSubtree(Visit visit) {
    const int lanes = static_cast<int>(overflows_.size());
    parallelFor(lanes, 0.5 * shape_.entries, [&](int lane) {
      const auto work = scratch_.take(shape_.order(), 1);
      for (size_t k = lane; k < shape_.subtrees.size(); k += lanes)
        visit(shape_.subtrees[k], lane, work.data);
    });
  }

  SparseFactor<T>& factor_;
  const FactorShape& shape_;
  std::vector<int> trunkRows_;
  std::vector<Buffer<T>> overflows_;
  Scratch<T> scratch_;
};

}  // namespace conewalk
