#include "problem/sort_entries.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <vector>

namespace conewalk {
namespace {

// Puts the entry at first + order[k] at first + k.
class Permuter {
 public:
  explicit Permuter(const EntryArrays& entries) : entries_(entries) {}

  void operator()(size_t first, const std::vector<int>& order) {
    for (const auto& indices :
         {entries_.matrix, entries_.block, entries_.row, entries_.column, entries_.origin})
      apply(indices.data() + first, order, indices_);
    apply(entries_.value.data() + first, order, values_);
  }

 private:
  template <class T>
  static void apply(T* array, const std::vector<int>& order, std::vector<T>& copy) {
    copy.assign(array, array + order.size());
    for (size_t k = 0; k < order.size(); ++k) array[k] = copy[order[k]];
  }

  const EntryArrays& entries_;
  std::vector<int32_t> indices_;
  std::vector<double> values_;
};

std::vector<int> countingOrder(std::span<const int32_t> keys) {
  std::vector<int> next(size_t{2} + std::ranges::max(keys)), order(keys.size());
  for (int key : keys) ++next[key + size_t{1}];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (int e = 0; e < std::ssize(keys); ++e) order[next[keys[e]]++] = e;
  return order;
}

}  // namespace

void sortEntries(const EntryArrays& entries) {
  Permuter permute(entries);
  if (!std::ranges::is_sorted(entries.matrix)) permute(0, countingOrder(entries.matrix));

  // Dense matrices tend to list the same places in the same order, so one sort serves them all.
  std::vector<std::tuple<int, int, int>> places, sortedLast;
  std::vector<int> order;
  for (size_t first = 0, end = 0; first < entries.matrix.size(); first = end) {
    places.clear();
    for (; end < entries.matrix.size() && entries.matrix[end] == entries.matrix[first]; ++end)
      places.emplace_back(entries.block[end], entries.row[end], entries.column[end]);
    if (std::ranges::is_sorted(places)) continue;
    if (places != sortedLast) {
      order.resize(places.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::stable_sort(order, [&](int a, int b) { return places[a] < places[b]; });
      sortedLast = places;
    }
    permute(first, order);
  }
}

}  // namespace conewalk
