#pragma once

#include "linalg/profile.h"
#include "linalg/scratch.h"
#include "sparse/factor_shape.h"
#include "sparse/panel_kernels.h"
#include "sparse/product_batch.h"

namespace conewalk {

// K = L S Lᵀ for a sparse quasi-definite K, where S holds the signs of the pivots. It is
// left-looking by panels, so it needs no memory beside L, and threads never write to one place.
template <class T>
class SparseFactor {
 public:
  explicit SparseFactor(const FactorShape& shape)
      : shape_(shape), values_(shape.entries), inverses_(shape.order()), gains_(shape.order()) {}

  // K's lower triangle, where the shape locates it. `factor` overwrites it with L.
  Buffer<T>& values() { return values_; }
  const FactorShape& shape() const { return shape_; }
  Part<T> numbersOf(const FactorShape::Panel& panel) {
    return {&values_[panel.values], panel.height, panel.width, panel.height};
  }
  // Of L's diagonal, by position.
  const Buffer<T>& inverses() const { return inverses_; }

  // mend(position, pivot, gain) gives the positive number to use for a pivot, which comes with its
  // expected sign removed. `gain` is what pivots of the other sign have added to it.
  template <class Mend>
  void factor(Mend mend) {
    countFlops(shape_.flops);
    clear(gains_);
    const double nanoseconds = kNanosecondsPerFlop * shape_.flops + 2.0 * shape_.entries;
    parallelFor(static_cast<int>(shape_.subtrees.size()), nanoseconds, [&](int task) {
      for (int p = shape_.subtrees[task].first; p < shape_.subtrees[task].end; ++p) finish(p, mend);
    });
    for (int p : shape_.trunk) finish(p, mend);
  }

 private:
  using Panel = FactorShape::Panel;
  static constexpr double kNanosecondsPerFlop = std::is_same_v<T, double> ? 0.03 : 1;
  // Below these, a call to the matrix product costs more than it saves.
  static constexpr int kNarrowestProduct = 6, kSmallestProduct = 1500, kWidestLoop = 12;

  template <class Mend>
  void finish(int p, Mend mend) {
    const Panel& panel = shape_.panels[p];
    const Part<T> L = numbersOf(panel);
    const double nanoseconds = kNanosecondsPerFlop * shape_.work[p];
    if (panel.negative) scale(static_cast<size_t>(L.rows) * L.columns, T(-1), L.data);
    if (nanoseconds < kSmallestSharedNanoseconds) {
      update(p, 0, L.rows);
      return eliminate(panel, 0, L.columns, 0, L.rows, mend);
    }
    parallelRanges(L.rows, nanoseconds, L.rows > 2000 ? 2 : 1, [&](size_t top, size_t end) {
      update(p, static_cast<int>(top), static_cast<int>(end));
    });
    eliminate(panel, 0, L.columns, 0, L.columns, mend);
    const double rest = kNanosecondsPerFlop * (L.rows - L.columns) * L.columns * L.columns;
    parallelRanges(L.rows - L.columns, 2 * rest, 1 + L.rows / 1000, [&](size_t top, size_t end) {
      eliminate(panel, 0, L.columns, L.columns + static_cast<int>(top),
                L.columns + static_cast<int>(end), mend);
    });
  }

  // Subtracts what earlier panels contribute to the rows from `top` up to `end` of panel p.
  void update(int p, int top, int end) {
    const auto updates = shape_.updatesOf(p);
    if (updates.empty()) return;
    const Panel& panel = shape_.panels[p];
    const Part<T> target = numbersOf(panel);
    const int* ownRows = shape_.rowsOf(panel);
    const auto indices = indexScratch_.take(shape_.order(), 2);
    const auto work = scratch_.take(end - top, panel.width);
    const auto room = scratch_.take(end - top + panel.width, ProductBatch<T>::kDepth);
    ProductBatch<T> batch(target.part(top, 0, end - top, panel.width), room.data);
    int *const rowOf = indices.column(0), *const places = indices.column(1);
    for (int i = top; i < end; ++i) rowOf[ownRows[i]] = i;

    for (const auto& [source, first, count] : updates) {
      const Panel& from = shape_.panels[source];
      const int *rows = shape_.rowsOf(from), *begin = rows + first, *stop = rows + from.height;
      if (top > 0) begin = std::lower_bound(begin, stop, ownRows[top]);
      if (end < panel.height) stop = std::lower_bound(begin, stop, ownRows[end]);
      const int height = static_cast<int>(stop - begin),
                skew = static_cast<int>(begin - rows) - first;
      if (height == 0) continue;
      const int width = std::min(count, skew + height);
      const Part<T> A = numbersOf(from).part(first + skew, 0, height, from.width);
      const Part<T> B = numbersOf(from).part(first, 0, width, from.width);
      const double sign = from.negative == panel.negative ? -1 : 1;
      for (int k = 0; k < from.width && sign > 0; ++k)
        for (int j = skew; j < width; ++j) gains_[rows[first + j]] += B(j, k) * B(j, k);
      for (int i = 0; i < height; ++i) places[i] = rowOf[begin[i]];

      const bool isThin =
          from.width < kNarrowestProduct || 1.0 * height * width * from.width < kSmallestProduct;
      if (isThin && batch.suits(height, width)) {
        batch.add(sign, A, B, places, top, rows + first, panel.first);
      } else if (isThin) {
        scatterProduct(sign, A, B, skew, places, rows + first, panel.first, target, work.data);
      } else if (places[height - 1] - places[0] < height &&
                 rows[first + width - 1] - rows[first] < width) {
        multiplyParts(sign, A, B, target.part(places[0], rows[first] - panel.first, height, width),
                      true);
      } else {
        const Part<T> product{work.data, height, width, height};
        multiplyParts(sign, A, B, product, false);
        for (int j = 0; j < width; ++j) {
          T* out = &target(0, rows[first + j] - panel.first);
          for (int i = std::max(0, j - skew); i < height; ++i) out[places[i]] += product(i, j);
        }
      }
    }
    batch.flush();
  }

  // Finishes the columns from `left` up to `right` in some rows. With the top rows, it finds
  // pivots.
  template <class Mend>
  void eliminate(const Panel& panel, int left, int right, int top, int end, Mend mend) {
    const Part<T> L = numbersOf(panel);
    if (right - left > kWidestLoop) {
      const int middle = left + (right - left + 7) / 8 * 4, from = std::max(top, middle);
      eliminate(panel, left, middle, top, end, mend);
      multiplyParts(-1, L.part(from, left, end - from, middle - left),
                    L.part(middle, left, right - middle, middle - left),
                    L.part(from, middle, end - from, right - middle), true);
      return eliminate(panel, middle, right, top, end, mend);
    }
    for (int j = left; j < right; ++j) {
      T& inverse = inverses_[panel.first + j];
      if (top == 0) {
        T pivot = L(j, j);
        for (int k = left; k < j; ++k) pivot -= L(j, k) * L(j, k);
        inverse = 1.0 / sqrt(mend(panel.first + j, pivot, gains_[panel.first + j]));
      }
      const int from = std::max(top, j + 1);
      finishColumn(L.part(from, left, end - from, j - left), &L(j, left), L.stride, inverse,
                   &L(from, j));
    }
  }

  const FactorShape& shape_;
  Buffer<T> values_, inverses_, gains_;
  Scratch<T> scratch_;
  Scratch<int> indexScratch_;
};

}  // namespace conewalk
