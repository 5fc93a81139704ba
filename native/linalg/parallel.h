#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "linalg/limits.h"

namespace conewalk {

// Sets how many threads may work at once; 0 means one for each core.
void limitThreads(int threads);
int threadLimit();

constexpr int kMostThreads = 64;
// 0 on the thread that called into the addon, and below kMostThreads on the others.
int threadIndex();
bool insideParallelWork();

constexpr double kSmallestSharedNanoseconds = 20e3;
// False when the threads are not to be had.
bool runOnPool(int count, const std::function<void(int)>& work);

// Work that is longer than the first asks about the limits, in tasks no longer than the second.
constexpr double kSmallestWatchedNanoseconds = 1e6, kLongestTaskNanoseconds = 2e8;

// Calls work(0) … work(count − 1), shared among the threads when `nanoseconds`, the rough cost of
// them all, repays that. Nested calls run on the calling thread. The first exception is rethrown.
template <class Work>
void parallelFor(int count, double nanoseconds, Work work) {
  const auto watched = [&](int task) {
    if (nanoseconds >= kSmallestWatchedNanoseconds) checkLimits();
    work(task);
  };
  if (count > 1 && nanoseconds >= kSmallestSharedNanoseconds && runOnPool(count, std::ref(watched)))
    return;
  for (int task = 0; task < count; ++task) watched(task);
}

// Calls work(first, end) on ranges that cover `length`, about `perThread` of them for each thread.
template <class Work>
void parallelRanges(size_t length, double nanoseconds, int perThread, Work work) {
  const bool alone = nanoseconds < kSmallestSharedNanoseconds || insideParallelWork();
  const size_t atOnce = alone ? 1 : perThread * threadLimit();
  const size_t ranges =
      atOnce * (1 + static_cast<size_t>(nanoseconds / kLongestTaskNanoseconds / atOnce));
  // Multiples of 8 suit vector loops and OpenBLAS's tiles.
  const size_t step = (length / ranges / 8 + 1) * 8;
  parallelFor(static_cast<int>((length + step - 1) / step), nanoseconds,
              [&](int task) { work(task * step, std::min(length, (task + 1) * step)); });
}

}  // namespace conewalk
