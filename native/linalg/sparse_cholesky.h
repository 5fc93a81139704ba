#pragma once

#include <memory>
#include <span>
#include <vector>

namespace conewalk {

// The Cholesky factor of a sparse matrix, P A Pᵀ = L Lᵀ, in a fill-reducing order.
class SparseCholesky {
 public:
  // A's lower triangle, sorted by column and then by row, with the whole diagonal.
  SparseCholesky(int order, std::span<const int> rows, std::span<const int> columns);
  ~SparseCholesky();

  size_t nonzeros() const;
  double flops() const;
  // Whether `factor` takes less time than a dense factorisation.
  bool beatsDense() const;
  // `values` follow the constructor's entries. False when A is not positive definite.
  bool factor(const double* values);

  // These keep A's own numbering: x = Pᵀ L⁻¹ P x, and its transpose.
  void solveForward(double* x) const;
  void solveBackward(double* x) const;

  // Multiplies kStripRows rows at once by A⁻¹. Column j of the strip starts at kStripRows × j.
  static constexpr int kStripRows = 32;
  void solveStrip(double* strip) const;

 private:
  struct Factor;
  std::unique_ptr<Factor> factor_;
};

}  // namespace conewalk
