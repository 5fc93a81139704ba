#pragma once

#include <optional>
#include <vector>

#include "sparse/graph.h"

namespace conewalk {

// The equalities Bᵀy = v, each solved for one entry of y by sparse Gauss–Jordan elimination:
//     y[solved] = E v − T y[kept].
class Elimination {
 public:
  struct Entry {
    int index;
    double value;
  };
  // Ascending by index.
  using Row = std::vector<Entry>;

  // For the rows of Bᵀ. Empty if they are dependent, or if it would take longer than a dense
  // product of `mostFlops`.
  static std::optional<Elimination> of(std::vector<Row> rows, int m, double mostFlops);

  // visit(equality, place among the kept, value)
  template <class Visit>
  void forEachInT(Visit visit) const {
    const double* value = values.data();
    for (int j = 0; j < equalities.size(); ++j)
      for (int k : equalities[j]) visit(k, j, *value++);
  }

  // v = E v, or Eᵀ v
  void apply(double* v) const;
  void applyTransposed(double* v) const;

  // By equality; and ascending.
  std::vector<int> solved, kept;
  // The columns of T: which equalities each has an entry in, and those entries.
  Lists equalities;
  std::vector<double> values;

 private:
  // v[target] += factor v[source], or v[target] *= factor where the two are one
  struct Operation {
    int target, source;
    double factor;
  };

  std::vector<Operation> operations_;
};

}  // namespace conewalk
