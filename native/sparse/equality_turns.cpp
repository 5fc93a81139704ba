#include "sparse/equality_turns.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/limits.h"

namespace conewalk {
namespace {

// A pivot is at least the first share of its column's largest entry, and the second of the best
// one's.
constexpr double kLeastPivot = 1e-2, kLeastAgainstBest = 0.5;
// What a subtraction leaves below this share of its terms is rounding.
constexpr double kCancelled = 1e-9;

// Columns are sorted by falling turn, so the next row's entry is the last.
double shareOfLead(const TurnColumn& column) {
  double largest = 0;
  for (const TurnEntry& entry : column) largest = std::max(largest, std::abs(entry.value));
  return std::abs(column.back().value) / largest;
}

// Subtracts the multiple of `pivot` that clears their common last entry.
void eliminate(TurnColumn& column, const TurnColumn& pivot, TurnColumn& work) {
  const double factor = column.back().value / pivot.back().value;
  work.clear();
  for (size_t a = 0, b = 0; a + 1 < column.size() || b + 1 < pivot.size();) {
    const int turn = std::max(column[a].turn, pivot[b].turn);
    const double own = column[a].turn == turn ? column[a++].value : 0;
    const double sum = own - (pivot[b].turn == turn ? factor * pivot[b++].value : 0);
    if (std::abs(sum) > kCancelled * std::abs(own)) work.push_back({turn, sum});
  }
  column.assign(work.begin(), work.end());
}

}  // namespace

std::vector<int> earliestTurns(std::vector<TurnColumn> columns, int turns) {
  // The columns that wait at each turn, as linked lists.
  std::vector<int> found(columns.size(), turns - 1), first(turns, -1), next(columns.size());
  const auto enqueue = [&](int k) {
    if (!columns[k].empty()) next[k] = std::exchange(first[columns[k].back().turn], k);
  };
  for (int k = 0; k < std::ssize(columns); ++k) {
    std::ranges::sort(columns[k], std::greater{}, &TurnEntry::turn);
    enqueue(k);
  }
  std::vector<std::pair<int, double>> waiting;
  TurnColumn work;
  for (int turn = 0; turn < turns; ++turn) {
    waiting.clear();
    double best = 0;
    for (int k = first[turn]; k >= 0; k = next[k])
      best = std::max(best, waiting.emplace_back(k, shareOfLead(columns[k])).second);
    if (waiting.size() > 8) checkLimits();
    int pivot = -1;
    for (const auto& [k, share] : waiting)
      if (share >= std::max(kLeastPivot, kLeastAgainstBest * best) &&
          (pivot < 0 || columns[k].size() < columns[pivot].size()))
        pivot = k;
    for (const auto& [k, share] : waiting) {
      if (k == pivot) continue;
      if (pivot < 0)
        columns[k].pop_back();
      else
        eliminate(columns[k], columns[pivot], work);
      enqueue(k);
    }
    if (pivot < 0) continue;
    found[pivot] = turn;
    columns[pivot] = TurnColumn();
  }
  return found;
}

}  // namespace conewalk
