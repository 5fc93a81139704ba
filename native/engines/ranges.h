#pragma once

#include <array>

#include "linalg/parallel.h"

namespace conewalk {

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
