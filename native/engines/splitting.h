#pragma once

// ADMM on the augmented Lagrangian of (2), as Douglas and Rachford's iteration on w = x − σ s:
//
//     x = the point of the cones nearest to w,   s = (x − w) / σ
//     σ A Aᵀ y = b − A(x + σ(s − c))
//     w += σ(Aᵀy + s − c)
//
// So x and s are always in their cones and complementary. src/native/splitting.ts has the phases.

#include "engines/anderson.h"
#include "engines/normal_equations.h"
#include "problem/problem.h"

namespace conewalk {

class Splitting {
 public:
  Splitting(const Problem& problem, std::span<const double> constraintUnits,
            std::span<const double> rowUnits);

  const NormalEquations& equations() const { return equations_; }
  size_t length() const { return c_.size(); }
  size_t constraints() const { return b_.size(); }
  // The σ that the sizes of b and c suggest.
  double naturalPenalty() const;

  void start(const double* X, const double* y, const double* Y, double penalty);
  void iterate(int steps, bool accelerates);
  void setPenalty(double penalty);
  std::vector<std::pair<const char*, double>> measure();
  void read(double* X, double* y, double* Y) const;

 private:
  SparseRows scaledColumns(const Problem& problem);
  // Finds x, s, y and g for the present w.
  void evaluate();

  std::vector<Block> blocks_;
  std::vector<size_t> offsets_;
  // X is x times `primalScales_`, Y is s times `dualScales_`, and y is scaled by `rowScales_`.
  std::vector<double> primalScales_, dualScales_, rowScales_;
  // The objective's second derivative in each x.
  std::vector<double> curvatures_;
  // What a unit of each residual is worth in the problem that was passed, and in the one that was
  // given.
  std::vector<double> ownUnits_, givenUnits_, givenConstraintUnits_;
  std::vector<double> b_, c_;
  SparseRows columns_, rows_;
  NormalEquations equations_;
  Anderson anderson_;

  double penalty_ = 1;
  int rank_ = 0;
  std::vector<double> w_, x_, s_, y_, g_, change_;
  // Where x and s were at the last change of the penalty.
  std::vector<double> markedX_, markedS_;
};

}  // namespace conewalk
