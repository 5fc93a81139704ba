#pragma once

#include "problem/pattern.h"
#include "problem/problem.h"

namespace conewalk {

// Up to this order, a semidefinite block has a place for each entry.
constexpr int kLargestSmallOrder = 5;

// How block-diagonal matrices are stored, each as one flat array. X and ΔX are dense. Y, ΔY, C and
// s have a number for each place: a stored entry where Y may be nonzero, which is on
// the diagonal and wherever C, an Aᵢ or the start has one.
class Layout {
 public:
  // Where a block starts: in a dense array, among the places, in a packed array, and among rows.
  struct Offsets {
    size_t dense = 0, slack = 0, packed = 0, row = 0;
  };

  Layout(const Problem& problem, const double* packedStart);

  const Offsets& sizes() const { return offsets.back(); }
  Pattern patternOf(int block) const;

  std::vector<Block> blocks;
  // With one more at the end.
  std::vector<Offsets> offsets;
  // For each place: its entry within the block, where X has that, and how often it counts.
  std::vector<int> row, column;
  std::vector<size_t> denseIndex;
  std::vector<float> multiplicity;
  std::vector<bool> isConstrained;
  // The place of each of the problem's entries, until an Operator takes them.
  std::vector<int> entryPlaces;
};

}  // namespace conewalk
