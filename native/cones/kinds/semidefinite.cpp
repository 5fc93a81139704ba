#include "cones/kinds/semidefinite.h"

namespace conewalk {
namespace {

void pack(Matrix<double> A, double* packed) {
  for (int j = 0; j < A.rows; ++j) packed = std::copy(&A(j, j), A.column(j + 1), packed);
}

}  // namespace

bool SemidefiniteKind::invert(const double* packed, double* inverse) const {
  const SquareMatrix<double> L = unpacked(packed), A(block.order);
  if (!cholesky<double>(L)) return false;
  invertFromCholesky<double>(L, A);
  pack(A, inverse);
  return true;
}

void SemidefiniteKind::project(double* packed) const {
  const SquareMatrix<double> V = unpacked(packed), A(block.order);
  std::vector<double> values(block.order);
  eigendecompose<double>(V, values.data());
  for (int j = 0; j < V.rows; ++j) scale(V.rows, sqrt(std::max(values[j], 0.0)), V.column(j));
  gram<double>(V, Form::Plain, A);
  pack(A, packed);
}

}  // namespace conewalk
