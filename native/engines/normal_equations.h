#pragma once

#include <memory>
#include <vector>

#include "linalg/vector.h"

namespace conewalk {

// Row i has the entries from starts[i] up to starts[i + 1].
struct SparseRows {
  std::vector<int> starts{0}, columns;
  std::vector<double> values;

  int rows() const { return static_cast<int>(starts.size()) - 1; }
  double times(int i, const double* x) const {
    return sparseDot(starts[i + 1] - starts[i], values.data() + starts[i],
                     columns.data() + starts[i], x);
  }
  SparseRows transposed(int width) const;
};

// A Aᵀ + δ I for rows of length 1, with a tiny δ that lets them be dependent. A long column of A
// would fill that matrix, so it stands in the border of a quasi-definite one.
class NormalEquations {
 public:
  NormalEquations(int order, const SparseRows& columns);
  ~NormalEquations();

  // Both are known before `factor`.
  double flops() const;
  double entries() const;
  // The columns may be scaled since the first, and δ may be raised to `shift`.
  void factor(const SparseRows& columns, double shift = 0);
  void solve(std::vector<double>& x);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace conewalk
