#include "presolve/clique_completion.h"

#include <limits>

#include "cones/kinds/semidefinite.h"

namespace conewalk {
namespace {

using Rows = std::span<const int>;

struct Packed {
  double* values;
  int order;

  double& operator()(int i, int j) const {
    return values[packedIndex(order, std::max(i, j), std::min(i, j))];
  }

  Matrix<double> part(Rows rows, Rows columns, std::vector<double>& storage) const {
    storage.clear();
    for (int j : columns)
      for (int i : rows) storage.push_back((*this)(i, j));
    return {storage.data(), static_cast<int>(rows.size()), static_cast<int>(columns.size())};
  }
};

// The multiple of the identity that puts every clique well clear of singular.
double shiftIntoCones(Packed X, const std::vector<CliqueRows>& cliques) {
  double violation = 0, largest = std::numeric_limits<double>::min();
  std::vector<double> entries;
  for (const auto& [rows, own] : cliques) {
    entries.clear();
    for (size_t j = 0; j < rows.size(); ++j)
      for (size_t i = j; i < rows.size(); ++i) entries.push_back(X(rows[i], rows[j]));
    const SemidefiniteKind cone{{Block::Semidefinite, static_cast<int>(rows.size()), true}};
    violation = std::max(violation, cone.violation(entries.data()));
    largest = std::max(largest, largestMagnitude(entries));
  }
  return 2 * violation + 1e-14 * largest;
}

}  // namespace

// From the root down. A clique's own rows are the same combinations of its shared rows everywhere.
void completeFromCliques(double* values, int order, const std::vector<CliqueRows>& cliques) {
  const Packed X{values, order};
  const double shift = shiftIntoCones(X, cliques);
  std::vector<bool> isOutside(order);
  std::vector<double> storage[4];
  for (auto clique = cliques.rbegin(); clique != cliques.rend(); ++clique) {
    const Rows own = Rows(clique->rows).first(clique->own);
    const Rows shared = Rows(clique->rows).subspan(clique->own);
    for (int i : shared) isOutside[i] = false;
    std::vector<int> outside, pivots(shared.size());
    for (int i = 0; i < order; ++i)
      if (isOutside[i]) outside.push_back(i);
    for (int i : clique->rows) isOutside[i] = true;

    const Matrix<double> S = X.part(shared, shared, storage[0]);
    const Matrix<double> weights = X.part(shared, own, storage[1]);
    S.addToDiagonal(shift);
    if (!factorLu(S, pivots.data())) throw Breakdown("a clique is singular to working precision");
    solveLu(S, pivots.data(), weights);
    storage[2].assign(outside.size() * own.size(), 0);
    const Matrix<double> filled(storage[2].data(), static_cast<int>(outside.size()), clique->own);
    multiply(X.part(outside, shared, storage[3]), weights, filled);
    for (int j = 0; j < filled.columns; ++j)
      for (int i = 0; i < filled.rows; ++i) X(outside[i], own[j]) = filled(i, j);
  }
}

}  // namespace conewalk
