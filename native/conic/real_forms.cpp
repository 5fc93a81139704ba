#include "conic/real_forms.h"

#include "presolve/folding.h"

namespace conewalk::conic {
namespace {

// The terms in the cones that have an order, as entries whose matrices are the variables.
struct Candidates {
  Candidates(const Axis& rows, std::span<const int32_t> orders, const ProgramTerms& terms) {
    for (int t = 0; t < terms.size(); ++t)
      if (terms.row[t] >= 0 && orders[rows.coneOf(terms.row[t])] > 0) origin.push_back(t);
    for (std::vector<int>* field : {&matrix, &block, &row, &column}) field->resize(origin.size());
    value.resize(origin.size());
    for (size_t e = 0; e < origin.size(); ++e) {
      const int t = origin[e], c = block[e] = rows.coneOf(terms.row[t]);
      const MatrixEntry entry = rows.entryOf(c, terms.row[t]);
      matrix[e] = terms.variable[t];
      row[e] = entry.row;
      column[e] = entry.column;
      value[e] = terms.value[t];
    }
  }

  std::vector<int> origin, matrix, block, row, column;
  std::vector<double> value;
};

// The reverse of `Axis::entryOf`.
int coordinateOf(int order, int row, int column) {
  const auto inTriangle = [](int n, int i, int j) { return i * n - i * (i + 1) / 2 + j; };
  if (row <= column) return inTriangle(order, row, column);
  return order * (order + 1) / 2 + inTriangle(order - 1, column, row - 1);
}

}  // namespace

FoldedTerms::FoldedTerms(const Axis& rows, std::span<const int32_t> orders,
                         const ProgramTerms& terms, const std::function<bool(int, int)>& areTwins) {
  const Candidates found(rows, orders, terms);
  const Folding folding(orders, {found.matrix, found.block, found.row, found.column, found.value});
  isFolded = folding.isFolded;
  for (size_t e = 0; e < folding.twin.size(); ++e)
    if (isFolded[found.block[e]] && folding.twin[e] >= 0)
      isFolded[found.block[e]] = areTwins(found.origin[e], found.origin[folding.twin[e]]);
  if (std::ranges::count(isFolded, 1) == 0) return;

  std::vector<int> starts{0};
  for (int c = 0; c < rows.cones(); ++c)
    starts.push_back(starts[c] +
                     (isFolded[c] ? orders[c] * orders[c] : rows.end(c) - rows.start(c)));
  for (std::vector<int>* field : {&row, &variable, &origin}) field->reserve(terms.size());
  value.reserve(terms.size());
  const auto keep = [&](int t, int i, int sign) {
    row.push_back(i);
    variable.push_back(terms.variable[t]);
    origin.push_back(t);
    value.push_back(sign * terms.value[t]);
  };
  for (int t = 0, next = 0; t < terms.size(); ++t) {
    const int i = terms.row[t], c = i < 0 ? -1 : rows.coneOf(i);
    const int e = i >= 0 && orders[c] > 0 ? next++ : -1;
    if (e < 0 || !isFolded[c])
      keep(t, i < 0 ? i : i - rows.start(c) + starts[c], 1);
    else if (folding.twin[e] < 0)
      keep(t, starts[c] + coordinateOf(orders[c], folding.row[e], folding.column[e]),
           folding.sign[e]);
  }
}

}  // namespace conewalk::conic
