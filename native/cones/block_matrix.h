#pragma once

// Operations on a whole block-diagonal matrix in packed storage, for use outside the iteration.

#include "cones/kinds.h"

namespace conewalk {

// Calls visit(kind, offset) for each block, as long as that returns true.
template <class Visit>
bool everyBlock(const std::vector<Block>& blocks, Visit visit) {
  size_t offset = 0;
  for (const Block& block : blocks) {
    if (!withKind(block, [&](const auto& kind) -> bool { return visit(kind, offset); }))
      return false;
    offset += block.packedLength();
  }
  return true;
}

template <class Visit>
void forEachBlock(const std::vector<Block>& blocks, Visit visit) {
  everyBlock(blocks, [&](const auto& kind, size_t offset) { return visit(kind, offset), true; });
}

template <class T>
bool areDefinite(const std::vector<Block>& blocks, const T* packed) {
  return everyBlock(blocks,
                    [&](const auto& kind, size_t at) { return kind.isInside(packed + at); });
}

template <class T>
void blockEigenvalues(const std::vector<Block>& blocks, const T* packed, T* values) {
  forEachBlock(blocks, [&](const auto& kind, size_t at) {
    kind.eigenvalues(packed + at, values);
    values += kind.eigenvalueCount();
  });
}

template <class T>
T coneViolation(const std::vector<Block>& blocks, const T* packed) {
  T worst = 0;
  forEachBlock(blocks, [&](const auto& kind, size_t at) {
    worst = std::max<T>(worst, kind.violation(packed + at));
  });
  return worst;
}

}  // namespace conewalk
