#pragma once

// Semismooth Newton steps on the augmented Lagrangian of (2), as in SDPNAL (Zhao, Sun and Toh,
// 2010). For a multiplier x₀ and w = x₀ + σ(Aᵀy − c), it is a convex function of y alone:
//
//     its gradient is A x − b, with x the point of the cones nearest to w
//     its Hessian is σ A V Aᵀ, with V the derivative of that projection

#include "engines/projection_derivative.h"
#include "engines/scaled_problem.h"

namespace conewalk {

class Newton {
 public:
  // What a call has taken.
  struct Effort {
    double projections = 0, products = 0, flops = 0;
  };

  // It moves `point`, and factors `equations` anew for each step.
  Newton(const ScaledProblem& problem, NormalEquations& equations, SplitPoint& point);

  // Takes the present x as the multiplier.
  Effort recentre(double penalty);
  Effort step(int mostProducts);

 private:
  // Finds w, x, s, g and the gradient for the present y.
  void evaluate();
  // `out` = (A V Aᵀ + shift I) d
  void multiplyHessian(const std::vector<double>& d, double shift, std::vector<double>& out);
  void factorPreconditioner(double shift);
  std::vector<double> direction(int mostProducts);

  const ScaledProblem& problem_;
  NormalEquations& equations_;
  SplitPoint& at_;
  std::vector<ProjectionDerivative> derivatives_;
  std::vector<double> multiplier_, nearest_, gradient_, in_, out_;
  // Levenberg's shift of A V Aᵀ, which is singular at a degenerate solution.
  double damping_;
  Effort effort_;
};

}  // namespace conewalk
