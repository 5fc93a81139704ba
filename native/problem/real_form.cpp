#include "problem/real_form.h"

#include <algorithm>
#include <tuple>

namespace conewalk {

RealForm::RealForm(const Pattern& folded) : copies_(folded.size()) {
  const int n = folded.order;
  // Column, row, and which copy it is.
  std::vector<std::tuple<int, int, int*>> places;
  for (size_t p = 0; p < folded.size(); ++p) {
    const int i = folded.row[p], j = folded.column[p];
    const bool isImaginary = i < j;
    copies_[p].sign = isImaginary ? -1 : 1;
    places.emplace_back(j, isImaginary ? n + i : i, &copies_[p].first);
    places.emplace_back(isImaginary ? i : n + j, isImaginary ? n + j : n + i, &copies_[p].second);
  }
  std::ranges::sort(places);
  for (const auto& [column, row, copy] : places) {
    *copy = static_cast<int>(row_.size());
    row_.push_back(row);
    column_.push_back(column);
  }
  pattern_ = {2 * n, row_, column_, {}};
  for (int p : folded.constrained)
    pattern_.constrained.insert(pattern_.constrained.end(), {copies_[p].first, copies_[p].second});
  std::ranges::sort(pattern_.constrained);
}

}  // namespace conewalk
