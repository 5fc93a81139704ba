#pragma once

#include "linalg/matrix.h"
#include "sparse/graph.h"

namespace conewalk {

// Vector `index` is this combination of independent ones, to rounding.
struct Dependency {
  int index;
  std::vector<std::pair<int, double>> combination;
};

// Vectors of length 1: for each key, those that have an entry there, and the entries likewise.
struct ByKey {
  int count;
  Lists users;
  std::vector<double> values;

  Matrix<double> entriesAt(int key) {
    return {values.data() + users.starts[key], 1, static_cast<int>(users[key].size())};
  }
};

// What a Cholesky factorisation of the Gram matrix leaves over. Where that would cost too much, the
// rest is left to the shift of the Schur matrix.
std::vector<Dependency> nearlyDependent(ByKey& vectors);

}  // namespace conewalk
