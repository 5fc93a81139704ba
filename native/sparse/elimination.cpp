#include "sparse/elimination.h"

#include <algorithm>
#include <cmath>

#include "linalg/limits.h"

namespace conewalk {
namespace {

// A pivot is at least this share of its equality's largest entry.
constexpr double kLeastPivot = 0.5;
// What a subtraction leaves below the first share of its terms is rounding. An equality that has
// shrunk to the second share of its size follows from the others.
constexpr double kCancelled = 1e-13, kDependent = 1e-8;

// What one entry of a row operation takes, in flops of a dense product.
constexpr double kFlopsPerStep = 200;

using Entry = Elimination::Entry;
using Row = Elimination::Row;

double largestOf(const Row& row) {
  double largest = 0;
  for (const Entry& entry : row) largest = std::max(largest, std::abs(entry.value));
  return largest;
}

// Among the entries that are large enough, the one that the fewest other equalities share.
Entry choosePivot(const Row& row, const std::vector<int>& users) {
  const double least = kLeastPivot * largestOf(row);
  Entry best{-1, 0};
  for (const Entry& entry : row)
    if (std::abs(entry.value) >= least &&
        (best.index < 0 || users[entry.index] <= users[best.index]))
      best = entry;
  return best;
}

void addMultiple(Row& row, double factor, const Row& other, std::vector<int>& users, Row& work) {
  work.clear();
  auto own = row.begin();
  for (const auto& [index, value] : other) {
    while (own != row.end() && own->index < index) work.push_back(*own++);
    const bool isShared = own != row.end() && own->index == index;
    const double before = isShared ? own++->value : 0, sum = before + factor * value;
    const bool isLeft = std::abs(sum) > kCancelled * std::abs(before);
    if (isLeft) work.push_back({index, sum});
    users[index] += isLeft - isShared;
  }
  work.insert(work.end(), own, row.end());
  row.swap(work);
}

}  // namespace

std::optional<Elimination> Elimination::of(std::vector<Row> rows, int m, double mostFlops) {
  const int count = static_cast<int>(rows.size());
  std::vector<double> sizes;
  std::vector<int> users(m);
  for (const Row& row : rows) {
    for (const Entry& entry : row) ++users[entry.index];
    sizes.push_back(largestOf(row));
  }

  Elimination out;
  out.solved.assign(count, -1);
  Row work;
  for (int turn = 0; turn < count; ++turn) {
    checkLimits();
    int k = -1;
    for (int l = 0; l < count; ++l)
      if (out.solved[l] < 0 && (k < 0 || rows[l].size() < rows[k].size())) k = l;
    if (!(largestOf(rows[k]) > kDependent * sizes[k]) || mostFlops < 0) return std::nullopt;
    const auto [pivot, size] = choosePivot(rows[k], users);
    out.solved[k] = pivot;
    out.operations_.push_back({k, k, 1 / size});
    for (Entry& entry : rows[k]) entry.value /= size;
    for (int l = 0; l < count && users[pivot] > 1; ++l) {
      const auto found = std::ranges::lower_bound(rows[l], pivot, {}, &Entry::index);
      if (l == k || found == rows[l].end() || found->index != pivot) continue;
      out.operations_.push_back({l, k, -found->value});
      mostFlops -= kFlopsPerStep * (rows[l].size() + rows[k].size());
      addMultiple(rows[l], -found->value, rows[k], users, work);
    }
  }

  std::vector<Row> columns(m);
  for (int k = 0; k < count; ++k)
    for (const auto& [index, value] : rows[k]) columns[index].push_back({k, value});
  for (int i = 0; i < m; ++i) {
    if (!columns[i].empty() && out.solved[columns[i][0].index] == i) continue;
    out.kept.push_back(i);
    for (const auto& [k, value] : columns[i]) {
      out.equalities.members.push_back(k);
      out.values.push_back(value);
    }
    out.equalities.close();
  }
  return out;
}

void Elimination::apply(double* v) const {
  for (const auto& [target, source, factor] : operations_)
    v[target] = (target == source ? 0 : v[target]) + factor * v[source];
}

void Elimination::applyTransposed(double* v) const {
  for (auto step = operations_.rbegin(); step != operations_.rend(); ++step) {
    const auto& [source, target, factor] = *step;
    v[target] = (target == source ? 0 : v[target]) + factor * v[source];
  }
}

}  // namespace conewalk
