#pragma once

// X = R Rᵀ, and the augmented Lagrangian ⟨C, X⟩ − yᵀ(A(X) − b) + σ/2 ‖A(X) − b‖² as a function of
// R. A row whose diagonal entry is fixed stays on its sphere, and A has the other constraints.
// src/native/factor.ts describes each phase.

#include "engines/factor_kernels.h"

namespace conewalk {

struct FactorData {
  SymmetricPattern pattern;
  std::vector<double> C;
  // Of each row of R, or 0 where that is free.
  std::vector<double> lengths;
  // Constraint c has the entries from starts[c] up to starts[c + 1], in the upper triangle.
  std::vector<int> starts, slots;
  std::vector<double> values, b;
  // What a unit of each one's residual is worth in the problem as given.
  std::vector<double> units;
};

// The constraints' entries again, in both triangles: row i has those from starts[i] up to starts[i
// + 1].
struct Adjoint {
  explicit Adjoint(const FactorData& data);
  std::vector<int> starts, slots, constraints;
  std::vector<double> values;
};

struct FactorMeasures {
  double cost, gain, residual, givenResidual, gradient, trace, complementarity, multipliers;
};

class Factor {
 public:
  Factor(FactorData data, std::span<const double> R, int rank, std::span<const double> y);

  FactorMeasures measure(double penalty);
  void updateMultipliers(double share) { axpy(-share * penalty_, residuals_, y_); }
  void sweep(int count, double omega);
  int descend(int mostSteps, double least, double perResidual);
  std::vector<double> rotate();
  double leastRitzValue(std::span<const double> sizes, int count);
  double stepAlong(std::span<const double> vector);
  void reshape(int kept, std::span<const double> columns);

  int order() const { return data_.pattern.order(); }
  int rank() const { return rank_; }
  void read(double* R) const;
  const std::vector<double>& slack() const { return S_; }
  const std::vector<double>& estimates() const { return estimates_; }
  const std::vector<double>& rowMultipliers() const { return rowMultipliers_; }

 private:
  int constraints() const { return static_cast<int>(y_.size()); }
  // Rough times for a product with a sparse matrix, and for a pass over R.
  double productNanoseconds() const { return (1 + 0.15 * width_) * data_.pattern.slots(); }
  double passNanoseconds() const { return 0.3 * width_ * order(); }
  Tall view(Buffer<double>& buffer);
  void normalise(Tall R);

  // ⟨Aᵢ, U⟩, for a matrix U in the slots of the upper triangle.
  double apply(int constraint, const std::vector<double>& U) const {
    const int e = data_.starts[constraint];
    return sparseDot(data_.starts[constraint + 1] - e, weighted_.data() + e, data_.slots.data() + e,
                     U.data());
  }
  double innerWithSlack(const std::vector<double>& U) const;
  // From the residuals. It returns ⟨G, G⟩ and ⟨G, U⟩.
  std::array<double, 2> findGradient(Tall U);
  void colourRows();
  void setPreconditioner();
  double preconditionSpan();
  double bestLength(const std::vector<double>& square, double slope, double longest);
  double searchLine(double slope, double longest);
  double searchSpheres(double slope, double longest);

  FactorData data_;
  int rank_ = 0, width_ = 0;
  double penalty_ = 0;
  // How often each entry of A counts: twice off the diagonal.
  std::vector<double> weighted_;
  Adjoint adjoint_;
  std::vector<double> y_, estimates_, rowMultipliers_, residuals_;
  // S, and in the upper triangle X and the terms of its change along a step.
  std::vector<double> S_, X_, linear_, square_, change_;
  // A of those terms.
  std::vector<double> firstOrder_, secondOrder_;
  // G = S R is half the gradient. The others are taken when conjugate gradients first need them.
  Buffer<double> R_, G_, direction_, preconditioned_, inverseM_;
  // Of each column: the penalty's curvature along it, over the square of its length.
  std::vector<double> stiffness_;
  // Whether any row has a length.
  bool hasSpheres_ = false;
  std::vector<Colour> colours_;
};

}  // namespace conewalk
