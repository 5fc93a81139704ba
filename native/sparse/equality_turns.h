#pragma once

#include <vector>

namespace conewalk {

// A column's entries, by their rows' turns in an order of elimination.
struct TurnEntry {
  int turn;
  double value;
};
using TurnColumn = std::vector<TurnEntry>;

// In [K, B; Bᵀ, 0], a column of B has a pivot only once the rows that are gone tell it apart from
// the columns that are gone. Waiting for all its rows would do, but can take forty times the flops.
// B never changes, so Gaussian elimination on it alone finds each column's first safe moment.
//
// Returns for each column the turn after which it may go: `turns` − 1 for a dependent one.
std::vector<int> earliestTurns(std::vector<TurnColumn> columns, int turns);

}  // namespace conewalk
