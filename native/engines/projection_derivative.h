#pragma once

#include "problem/block.h"

namespace conewalk {

// V, a generalised derivative of the projection onto one block's cone, at the last w projected.
// It is symmetric, with eigenvalues from 0 to 1. Numbers are packed as for `project`.
class ProjectionDerivative {
 public:
  explicit ProjectionDerivative(const Block& block) : block_(block) {}

  // Gives a matrix's rank. w and x must stay as they are while V is in use.
  int project(const double* w, double* x);
  void apply(const double* h, double* out) const;
  // Exact for rows that stand by themselves, and near enough to precondition with for the rest.
  void diagonal(double* out) const;
  // Of `apply`, where that is more than a pass.
  double flops() const { return 8.0 * block_.order * block_.order * count_; }

 private:
  int projectMatrix(double* x);
  // G + Gᵀ is the smaller side's share. For the negative side, that is taken from `whole`.
  template <class Whole>
  void packShare(const double* G, double offDiagonal, Whole whole, double* out) const;

  Block block_;
  const double *w_ = nullptr, *x_ = nullptr;
  // A matrix's eigenvectors, of which `count_` from `first_` on have the sign that fewer have.
  std::vector<double> vectors_;
  int first_ = 0, count_ = 0;
  bool isPositive_ = true;
  // For each of those and every other, |λ| / (|λ| + |λ′|). It is ½ between two of them.
  std::vector<double> weights_;
};

}  // namespace conewalk
