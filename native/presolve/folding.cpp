#include "presolve/folding.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <tuple>

namespace conewalk {
namespace {

// An entry (i, j) of the real form of a block of order n, as its folded place.
struct Copy {
  int row, column, sign;
  bool isSecond, isImaginary;

  Copy(int n, int i, int j)
      : row(i >= n ? i - n : i), column(j >= n ? j - n : j), sign(1), isImaginary(i < n && j >= n) {
    isSecond = isImaginary ? row > column : i >= n;
    if (isImaginary && row < column) std::tie(row, column, sign) = std::tuple(column, row, -1);
  }

  uint64_t hash(int matrix, int block) const {
    uint64_t mixed = 0;
    for (int part : {matrix, block, row, column})
      mixed = std::rotl((mixed + static_cast<uint32_t>(part) + 1) * 0x9e3779b97f4a7c15, 29);
    return mixed;
  }
};

}  // namespace

Folding::Folding(std::span<const int32_t> orders, const Entries& entries)
    : isFolded(orders.size()) {
  const int count = static_cast<int>(entries.value.size());
  const auto copyAt = [&](int e) {
    return Copy(orders[entries.block[e]], entries.row[e], entries.column[e]);
  };

  // Nearly all other blocks fail a quick test: the places of the two copies have equal hashes.
  std::vector<uint64_t> balance(orders.size());
  for (int e = 0; e < count; ++e) {
    const int k = entries.block[e];
    if (k < 0 || k >= std::ssize(orders)) throw std::invalid_argument("an entry has no block");
    if (orders[k] == 0) continue;
    const Copy copy = copyAt(e);
    const uint64_t hash = copy.hash(entries.matrix[e], k);
    balance[k] += copy.isSecond ? 0 - hash : hash;
    isFolded[k] |= copy.isImaginary;
  }
  for (size_t k = 0; k < orders.size(); ++k) isFolded[k] &= balance[k] == 0;
  if (std::ranges::count(isFolded, 1) == 0) return;

  // The two copies of each number meet in a hash table.
  for (std::vector<int>* field : {&row, &column, &sign, &twin}) field->resize(count);
  std::vector<int> table(std::bit_ceil(size_t{1} + count), -1), waiting(orders.size());
  for (int e = 0; e < count; ++e) {
    const int k = entries.block[e];
    if (!isFolded[k]) continue;
    const Copy copy = copyAt(e);
    std::tie(row[e], column[e], sign[e]) = std::tuple(copy.row, copy.column, copy.sign);
    const auto keyOf = [&](int f) {
      return std::tuple(entries.matrix[f], entries.block[f], row[f], column[f]);
    };
    size_t slot = copy.hash(entries.matrix[e], k) & (table.size() - 1);
    while (table[slot] >= 0 && keyOf(table[slot]) != keyOf(e))
      slot = (slot + 1) & (table.size() - 1);
    const int first = twin[e] = table[slot];
    waiting[k] += first < 0 ? 1 : -1;
    // The diagonal of S has no place.
    if (copy.isImaginary && copy.row == copy.column) isFolded[k] = false;
    if (first < 0)
      table[slot] = e;
    else if (sign[e] * entries.value[e] != sign[first] * entries.value[first])
      isFolded[k] = false;
  }
  for (size_t k = 0; k < orders.size(); ++k) isFolded[k] &= waiting[k] == 0;
}

}  // namespace conewalk
