#pragma once

#include "engines/normal_equations.h"
#include "engines/ranges.h"
#include "problem/problem.h"

namespace conewalk {

// The problem in vectors whose lengths are Frobenius's, equilibrated for a first-order method.
struct ScaledProblem {
  ScaledProblem(const Problem& problem, std::span<const double> constraintUnits,
                std::span<const double> rowUnits);

  size_t length() const { return c.size(); }
  size_t constraints() const { return b.size(); }
  // The σ that the sizes of b and c suggest.
  double naturalPenalty() const;
  // Of a pass over the coordinates and the entries, and of projecting onto all the cones.
  double passNanoseconds() const { return 2.0 * length() + columns.values.size(); }
  double projectionNanoseconds() const;

  std::vector<Block> blocks;
  std::vector<size_t> offsets;
  // X is x times `primalScales`, Y is s times `dualScales`, and y is scaled by `rowScales`.
  std::vector<double> primalScales, dualScales, rowScales;
  // The objective's second derivative in each x.
  std::vector<double> curvatures;
  // What a unit of each residual is worth in the problem that was passed, and in the one that was
  // given.
  std::vector<double> ownUnits, givenUnits, givenConstraintUnits;
  std::vector<double> b, c;
  SparseRows columns, rows;

 private:
  SparseRows scaledColumns(const Problem& problem);
};

// The sum of work(k, offset) over the blocks, which threads share if there are several.
template <class Work>
int sumOverBlocks(const ScaledProblem& problem, Work work) {
  const int count = static_cast<int>(problem.blocks.size());
  return static_cast<int>(sumOverRanges<1>(count, count > 1 ? problem.projectionNanoseconds() : 0,
                                           [&](int first, int end) {
                                             double sum = 0;
                                             for (int k = first; k < end; ++k)
                                               sum += work(k, problem.offsets[k]);
                                             return std::array{sum};
                                           })[0]);
}

// x and s are the parts of w = x − σ s, so they are in their cones and complementary.
struct SplitPoint {
  double penalty = 1;
  // Of all the matrices of x together.
  int rank = 0;
  // g is σ times the dual residual.
  std::vector<double> w, x, s, y, g;
};

}  // namespace conewalk
