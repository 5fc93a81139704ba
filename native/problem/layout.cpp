#include "problem/layout.h"

#include <limits>

namespace conewalk {

Layout::Layout(const Problem& problem, const double* packedStart)
    : blocks(problem.blocks), offsets(1), entryPlaces(problem.value.size()) {
  for (const Block& block : blocks) {
    const Offsets last = offsets.back();
    offsets.push_back({last.dense + block.denseLength(), 0, last.packed + block.packedLength(),
                       last.row + block.order});
  }
  const auto keyOf = [&](size_t e) {
    const int k = problem.block[e];
    return offsets[k].packed + blocks[k].packedPosition(problem.column[e], problem.row[e]);
  };
  // First a mark for each packed position that is in use, then its place.
  constexpr int kInC = 1, kInA = 2;
  Buffer<int> placeOf(sizes().packed);
  for (size_t e = 0; e < entryPlaces.size(); ++e)
    placeOf[keyOf(e)] |= problem.matrix[e] ? kInA : kInC;

  for (size_t k = 0, key = 0; k < blocks.size(); ++k) {
    const Block& block = blocks[k];
    for (int j = 0; j < block.order; ++j)
      for (int i = block.firstRow(j); i < block.endRow(j); ++i, ++key) {
        if (i != j && block.order > kLargestSmallOrder && !placeOf[key] && packedStart[key] == 0)
          continue;
        isConstrained.push_back(placeOf[key] & kInA);
        placeOf[key] = static_cast<int>(row.size());
        row.push_back(i);
        column.push_back(j);
        denseIndex.push_back(offsets[k].dense + block.denseIndex(i, j));
        multiplicity.push_back(i == j ? 1 : 2);
      }
    if (row.size() > std::numeric_limits<int>::max()) throw std::bad_alloc();
    offsets[k + 1].slack = row.size();
  }
  for (size_t e = 0; e < entryPlaces.size(); ++e) entryPlaces[e] = placeOf[keyOf(e)];
}

Pattern Layout::patternOf(int block) const {
  const size_t first = offsets[block].slack, count = offsets[block + 1].slack - first;
  Pattern pattern{blocks[block].order, {&row[first], count}, {&column[first], count}, {}};
  for (size_t p = 0; p < count; ++p)
    if (isConstrained[first + p]) pattern.constrained.push_back(static_cast<int>(p));
  return pattern;
}

}  // namespace conewalk
