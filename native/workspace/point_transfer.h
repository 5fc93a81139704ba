#pragma once

// Between the caller's packed points and the cones' own storage.

#include "cones/cone_product.h"

namespace conewalk {

// Calls visitX(packed, lower, upper) with the indices of each stored entry of X and of its mirror
// image, and visitY(packed, place) for each place of Y.
template <class T, class VisitX, class VisitY>
void forEachPacked(const ConeProduct<T>& cones, VisitX visitX, VisitY visitY) {
  const Layout& layout = cones.layout();
  for (size_t k = 0; k < layout.blocks.size(); ++k) {
    const Block& block = layout.blocks[k];
    const Layout::Offsets& placed = layout.offsets[k];
    size_t packed = placed.packed;
    for (int j = 0; j < block.order; ++j)
      for (int i = block.firstRow(j); i < block.endRow(j); ++i)
        visitX(packed++, placed.dense + block.denseIndex(i, j),
               placed.dense + (block.isFolded() ? block.denseIndex(i, j) : block.denseIndex(j, i)));
    for (size_t p = placed.slack; p < layout.offsets[k + 1].slack; ++p)
      visitY(placed.packed + block.packedPosition(layout.row[p], layout.column[p]), p);
  }
}

template <class T>
void loadPoint(const ConeProduct<T>& cones, const PackedPoint<const double>& from,
               Variables<T>& to) {
  to.y = from.y.as<T>();
  forEachPacked(
      cones,
      [&](size_t k, size_t lower, size_t upper) {
        if (!from.X.isZero(k)) to.X[lower] = to.X[upper] = from.X.get<T>(k);
      },
      [&](size_t k, size_t place) { to.Y[place] = from.Y.get<T>(k); });
  for (const auto& variable : cones.freeVariables()) to.Y[variable.slack] = 0.0;
}

// `to` starts as zeros.
template <class T>
void storePoint(const ConeProduct<T>& cones, const Variables<T>& from, T factor,
                const PackedPoint<double>& to) {
  for (size_t i = 0; i < from.y.size(); ++i) to.y.set(i, from.y[i] * factor);
  forEachPacked(
      cones, [&](size_t k, size_t lower, size_t) { to.X.set(k, from.X[lower] * factor); },
      [&](size_t k, size_t place) { to.Y.set(k, from.Y[place] * factor); });
}

}  // namespace conewalk
