#include "presolve/survey.h"

#include <numeric>

#include "cones/kinds.h"

namespace conewalk {

Survey::Survey(const Problem& problem)
    : leaders(totalOrder(problem.blocks), -1),
      hasDiagonal(leaders.size()),
      rowTerms(leaders.size()),
      slices(problem.blocks.size()),
      entries(slices.size()),
      rowSizes(leaders.size()),
      matrixSizes(problem.b.size() + 1),
      traces(matrixSizes.size()),
      demands(slices.size()) {
  std::vector<int> firstRows;
  std::vector<double> identity;
  for (const Block& block : problem.blocks) {
    firstRows.push_back(static_cast<int>(identity.size()));
    withKind(block, [&](const auto& kind) {
      for (int i = 0; i < block.order; ++i) identity.push_back(kind.identity(i));
    });
  }
  // Union-find.
  const auto find = [&](int row) {
    if (leaders[row] < 0) leaders[row] = row;
    while (leaders[row] != row) row = leaders[row] = leaders[leaders[row]];
    return row;
  };

  const std::span<const double> values = problem.value.limbs[0];
  for (size_t e = 0; e < values.size();) {
    const int matrix = problem.matrix[e], k = problem.block[e];
    const size_t first = e;
    double square = 0, largest = matrixSizes[matrix], smallest = INFINITY;
    for (; e < values.size() && problem.matrix[e] == matrix && problem.block[e] == k; ++e) {
      const int top = firstRows[k] + problem.row[e], bottom = firstRows[k] + problem.column[e];
      const double size = abs(values[e]);
      if (const int a = find(top), b = find(bottom); a != b)
        leaders[std::max(a, b)] = std::min(a, b);
      square += (top == bottom ? 1 : 2) * size * size;
      largest = std::max(largest, size);
      smallest = std::min(smallest, size);
      if (top == bottom) {
        hasDiagonal[top] = true;
        traces[matrix] += identity[top] * values[e];
      }
      if (matrix == 0) continue;
      ++rowTerms[top];
      for (int row : {top, bottom})
        if (size > rowSizes[row]) rowSizes[row] = size;
    }
    matrixSizes[matrix] = largest;
    largestNorm = std::max(largestNorm, sqrt(square));
    if (matrix == 0) continue;
    least = std::min(least, smallest);
    ++slices[k];
    entries[k] += static_cast<int>(e - first);
    demands[k] =
        std::max(demands[k], (1 + abs(problem.b.limbs[0][matrix - 1])) / (1 + sqrt(square)));
  }
  for (int row = 0; row < std::ssize(leaders); ++row)
    if (leaders[row] >= 0) leaders[row] = find(row);
}

RowLists::RowLists(const Problem& problem, std::span<const int32_t> isWanted, bool listsCost) {
  if (isWanted.size() != problem.blocks.size())
    throw std::invalid_argument("each block needs a flag");
  std::vector<int> firstRows{0};
  for (size_t k = 0; k < isWanted.size(); ++k)
    firstRows.push_back(firstRows[k] + (isWanted[k] ? problem.blocks[k].order : 0));
  const auto forEachListed = [&](auto visit) {
    for (int e = 0; e < std::ssize(problem.matrix); ++e) {
      if (!isWanted[problem.block[e]]) continue;
      const int row = firstRows[problem.block[e]] + problem.row[e];
      if (problem.matrix[e] == 0) constants[row] = problem.value.limbs[0][e];
      if (problem.matrix[e] > 0 || listsCost) visit(row, e);
    }
  };
  constants.resize(firstRows.back());
  starts.resize(constants.size() + 1);
  forEachListed([&](int row, int) { ++starts[row + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> next = starts;
  entries.resize(starts.back());
  forEachListed([&](int row, int e) { entries[next[row]++] = e; });
  for (int e : entries) {
    keys.push_back(problem.matrix[e]);
    values.push_back(problem.value.limbs[0][e]);
  }
}

}  // namespace conewalk
