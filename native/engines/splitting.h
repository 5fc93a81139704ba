#pragma once

// ADMM on the augmented Lagrangian of (2), as Douglas and Rachford's iteration on w = x − σ s:
//
//     x = the point of the cones nearest to w,   s = (x − w) / σ
//     σ A Aᵀ y = b − A(x + σ(s − c))
//     w += σ(Aᵀy + s − c)
//
// So x and s are always in their cones and complementary. src/native/splitting.ts has the phases.

#include "engines/anderson.h"
#include "engines/newton.h"

namespace conewalk {

class Splitting {
 public:
  Splitting(const Problem& problem, std::span<const double> constraintUnits,
            std::span<const double> rowUnits);

  const NormalEquations& equations() const { return equations_; }
  const ScaledProblem& problem() const { return problem_; }
  size_t length() const { return problem_.length(); }
  size_t constraints() const { return problem_.constraints(); }

  void start(const double* X, const double* y, const double* Y, double penalty);
  void iterate(int steps, bool accelerates);
  void setPenalty(double penalty);
  // Takes over the point and the equations, until the next call of one of the three above.
  Newton& newton();
  std::vector<std::pair<const char*, double>> measure();
  void read(double* X, double* y, double* Y) const;

 private:
  // Finds x, s, y and g for the present w.
  void evaluate();

  ScaledProblem problem_;
  NormalEquations equations_;
  Anderson anderson_;
  std::unique_ptr<Newton> newton_;

  SplitPoint at_;
  std::vector<double> change_;
  // Where x and s were at the last change of the penalty.
  std::vector<double> markedX_, markedS_;
};

}  // namespace conewalk
