#pragma once

#include <array>
#include <span>
#include <vector>

#include "linalg/matrix.h"

namespace conewalk {

// Both triangles of a symmetric pattern, by rows. Row i has the slots from starts[i] up to
// starts[i + 1], in ascending order of their columns, and a matrix has one number for each slot.
struct SymmetricPattern {
  std::vector<int> starts, columns;
  // The slot of each row's diagonal entry, and of each slot's transpose.
  std::vector<int> diagonal, mirror;

  int order() const { return static_cast<int>(diagonal.size()); }
  size_t slots() const { return columns.size(); }
};

// The sums of what work(first, end) gives, over ranges that cover `length`. The ranges are the same
// for any number of threads, and so is the rounding.
template <size_t kCount, class Work>
std::array<double, kCount> sumOverRanges(int length, double nanoseconds, Work work) {
  constexpr int kRanges = 32;
  const int step = length / kRanges + 1, count = (length + step - 1) / step;
  std::array<std::array<double, kCount>, kRanges> parts{};
  parallelFor(count, nanoseconds,
              [&](int k) { parts[k] = work(k * step, std::min(length, (k + 1) * step)); });
  std::array<double, kCount> sums{};
  for (const auto& part : parts)
    for (size_t k = 0; k < kCount; ++k) sums[k] += part[k];
  return sums;
}

template <class Work>
void forRanges(int length, double nanoseconds, Work work) {
  parallelRanges(length, nanoseconds, 4, [&](size_t first, size_t end) {
    work(static_cast<int>(first), static_cast<int>(end));
  });
}

}  // namespace conewalk
