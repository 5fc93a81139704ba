#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "problem/pattern.h"

namespace conewalk {

// The places of a block at which assembly needs H(Aᵢ), in runs that each lie in one column and
// within a few rows. Those rows then stay in the cache, and the column in registers.
struct TableOrder {
  struct Run {
    int column, first, end;
  };

  std::vector<Run> runs;
  // For each place. Within a run, those that are needed for longest come first.
  std::vector<int> row, lastUser;

  // Constraint k has the `places` from starts[k] up to starts[k + 1]. They are renumbered.
  TableOrder(const Pattern& pattern, std::span<const size_t> starts, std::span<int> places) {
    constexpr int kRows = 32;
    std::vector<int> last(pattern.size(), -1), used;
    for (size_t k = 0; k + 1 < starts.size(); ++k)
      for (size_t e = starts[k]; e < starts[k + 1]; ++e) last[places[e]] = static_cast<int>(k);
    for (int p = 0; p < std::ssize(last); ++p)
      if (last[p] >= 0) used.push_back(p);
    const auto runOf = [&](int p) { return std::pair(pattern.row[p] / kRows, pattern.column[p]); };
    std::ranges::sort(used, {}, [&](int p) { return std::tuple(runOf(p), -last[p], p); });

    std::vector<int> number(pattern.size());
    for (int k = 0; k < std::ssize(used); ++k) {
      const int p = used[k];
      if (k == 0 || runOf(p) != runOf(used[k - 1])) runs.push_back({pattern.column[p], k, k});
      number[p] = runs.back().end++;
      row.push_back(pattern.row[p]);
      lastUser.push_back(last[p]);
    }
    for (int& place : places) place = number[place];
  }
  TableOrder() = default;

  int size() const { return static_cast<int>(row.size()); }
};

}  // namespace conewalk
