#include "engines/scaled_problem.h"

#include <numbers>

#include "engines/projection.h"

namespace conewalk {
namespace {

constexpr int kScalingPasses = 8;
// Nothing resists a free x, so it may move this many times as readily as the others.
constexpr double kFreeScale = 30;

std::vector<size_t> offsetsOf(const std::vector<Block>& blocks) {
  std::vector<size_t> offsets{0};
  for (const Block& block : blocks) offsets.push_back(offsets.back() + block.packedLength());
  if (offsets.back() > INT32_MAX)
    throw std::runtime_error("out of memory: the blocks are too large");
  return offsets;
}

// Calls visit(index, i, j) for each stored entry, with the rows of all blocks in one sequence.
template <class Visit>
void forEachEntry(const std::vector<Block>& blocks, Visit visit) {
  size_t index = 0, first = 0;
  for (const Block& block : blocks) {
    for (int j = 0; j < block.order; ++j)
      for (int i = block.firstRow(j); i < block.endRow(j); ++i)
        visit(index++, first + i, first + j);
    first += block.order;
  }
}

}  // namespace

ScaledProblem::ScaledProblem(const Problem& problem, std::span<const double> constraintUnits,
                             std::span<const double> rowUnits)
    : blocks(problem.blocks), offsets(offsetsOf(blocks)) {
  columns = scaledColumns(problem);
  rows = columns.transposed(problem.constraints());
  givenUnits.resize(length());
  givenConstraintUnits.resize(constraints());
  forEachEntry(blocks, [&](size_t index, size_t i, size_t j) {
    givenUnits[index] = ownUnits[index] * rowUnits[i] * rowUnits[j];
  });
  for (size_t i = 0; i < constraints(); ++i)
    givenConstraintUnits[i] = constraintUnits[i] / rowScales[i];
}

// Ruiz's iteration, with one factor for each cone. The rows end with length 1.
SparseRows ScaledProblem::scaledColumns(const Problem& problem) {
  const size_t n = offsets.back();
  const int m = problem.constraints();
  SparseRows A;
  c.resize(n);
  for (size_t e = 0; e < problem.value.size(); ++e) {
    const int k = problem.block[e], i = problem.column[e], j = problem.row[e];
    const int index = static_cast<int>(offsets[k] + blocks[k].packedPosition(i, j));
    const double value = problem.value.get<double>(e) * (i == j ? 1 : std::numbers::sqrt2);
    A.starts.resize(std::max(problem.matrix[e], 1), static_cast<int>(A.values.size()));
    if (problem.matrix[e] == 0) {
      c[index] = value;
      continue;
    }
    A.columns.push_back(index);
    A.values.push_back(value);
  }
  A.starts.resize(m + 1, static_cast<int>(A.values.size()));

  std::vector<double> scales(n, 1.0), largest(n);
  const auto scaleRows = [&](auto sizeOf) {
    for (int i = 0; i < m; ++i) {
      double size = 0;
      for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
        size = sizeOf(size, abs(A.values[e]) * scales[A.columns[e]]);
      rowScales[i] = size > 0 ? 1 / size : 1;
    }
  };
  rowScales.resize(m);
  for (int pass = 0; pass < kScalingPasses; ++pass) {
    scaleRows([](double size, double value) { return std::max(size, value); });
    clear(largest);
    for (int i = 0; i < m; ++i)
      for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
        largest[A.columns[e]] = std::max(largest[A.columns[e]], abs(A.values[e]) * rowScales[i]);
    for (size_t k = 0; k < blocks.size(); ++k) {
      const auto first = largest.begin() + offsets[k], end = largest.begin() + offsets[k + 1];
      if (!isSeparable(blocks[k])) std::fill(first, end, *std::max_element(first, end));
    }
    for (size_t j = 0; j < n; ++j)
      if (largest[j] > 0) scales[j] /= sqrt(largest[j] * scales[j]);
  }
  curvatures.resize(n);
  for (size_t k = 0; k < blocks.size(); ++k) {
    const bool isLoose = isFree(blocks[k]), isCurved = isObjective(blocks[k]);
    for (size_t j = offsets[k]; j < offsets[k + 1]; ++j) {
      if (isLoose) scales[j] *= kFreeScale;
      if (isCurved) curvatures[j] = scales[j] * scales[j];
    }
  }
  scaleRows([](double size, double value) { return std::hypot(size, value); });

  for (int i = 0; i < m; ++i) {
    for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
      A.values[e] *= rowScales[i] * scales[A.columns[e]];
    b.push_back(rowScales[i] * problem.b.get<double>(i));
  }
  for (auto* numbers : {&primalScales, &dualScales, &ownUnits}) numbers->resize(n);
  forEachEntry(blocks, [&](size_t index, size_t i, size_t j) {
    const double weight = i == j ? 1 : std::numbers::sqrt2 / 2;
    c[index] *= scales[index];
    primalScales[index] = weight * scales[index];
    dualScales[index] = weight / scales[index];
    ownUnits[index] = 1 / scales[index];
  });
  return A.transposed(static_cast<int>(n));
}

double ScaledProblem::naturalPenalty() const {
  double cost = 0;
  for (size_t j = 0; j < length(); ++j) cost += std::pow(c[j] * std::min(1.0, ownUnits[j]), 2);
  const double penalty = norm(b) / sqrt(cost);
  return penalty > 0 && penalty < INFINITY ? penalty : 1;
}

double ScaledProblem::projectionNanoseconds() const {
  double nanoseconds = 0;
  for (const Block& block : blocks)
    nanoseconds += block.isMatrix ? 0.3 * std::pow(block.order + 8, 3) : 100 + block.order;
  return nanoseconds;
}

}  // namespace conewalk
