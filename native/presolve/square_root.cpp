#include "presolve/square_root.h"

#include <Eigen/SparseCholesky>
#include <numeric>

#include "linalg/dense.h"

namespace conewalk {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
// What a factor may leave of the matrix, relatively: computed ones are indefinite by nearly this.
constexpr double kLeftOver = 1e-9;
constexpr int kSmallestSparseOrder = 200, kLargestDenseOrder = 20000;

// Each of these gives an F with F Fᵀ near P, from the lower triangle. No diagonal entry is above 1.
Sparse denseFactor(const Sparse& P) {
  Eigen::MatrixXd L = P;
  std::vector<int> order(L.rows());
  const int n = static_cast<int>(L.rows());
  const int rank = pivotedCholesky({L.data(), n}, 4 * n * kEpsilon, order.data());
  Eigen::MatrixXd F = Eigen::MatrixXd::Zero(n, rank);
  for (int j = 0; j < rank; ++j)
    for (int i = j; i < n; ++i) F(order[i], j) = L(i, j);
  return F.sparseView();
}

// A shift of a few roundings keeps the pivots from zero, and those that are all shift are dropped.
Sparse sparseFactor(const Sparse& P) {
  Eigen::SimplicialLDLT<Sparse> ldl;
  ldl.setShift(4 * kEpsilon).compute(P);
  if (ldl.info() != Eigen::Success) return Sparse(P.rows(), 0);
  const double least = 16 * kEpsilon * static_cast<double>(P.rows());
  const Eigen::VectorXd roots =
      ldl.vectorD().unaryExpr([=](double d) { return d > least ? std::sqrt(d) : 0; });
  const Sparse scaled = Sparse(ldl.matrixL()) * roots.asDiagonal();
  return ldl.permutationPinv() * Sparse(scaled.pruned());
}

bool isFactor(const Sparse& F, const Sparse& P) {
  const Eigen::VectorXd probe =
      Eigen::VectorXd::NullaryExpr(P.rows(), [](Eigen::Index i) { return std::sin(1.0 + i * i); });
  const Eigen::VectorXd image = P.selfadjointView<Eigen::Lower>() * probe;
  const double error = (F * (F.transpose() * probe) - image).norm();
  return error <= kLeftOver * (image.norm() + probe.norm());
}

// A unit diagonal keeps the rows that are in small units. Where those are noise, it must not be
// had.
std::optional<Sparse> factor(const Sparse& P) {
  const double n = static_cast<double>(P.rows());
  const bool isSparse = n >= kSmallestSparseOrder && P.nonZeros() < n * n / 20;
  const Eigen::VectorXd own = P.diagonal().cwiseAbs().cwiseSqrt();
  for (const Eigen::VectorXd& units :
       {own, Eigen::VectorXd::Constant(own.size(), own.maxCoeff()).eval()}) {
    if (!(units.minCoeff() > 0)) continue;
    const Sparse scaled = units.cwiseInverse().asDiagonal() * P * units.cwiseInverse().asDiagonal();
    for (const auto way : {sparseFactor, denseFactor})
      if (way == sparseFactor ? isSparse : n <= kLargestDenseOrder)
        if (const Sparse F = way(scaled); isFactor(F, scaled)) return units.asDiagonal() * F;
  }
  return std::nullopt;
}

// The rows of each connected part, ascending, under the part's first row.
std::vector<std::vector<int>> partsOf(const SparseVectors& upper, int order) {
  std::vector<int> leader(order);
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  for (int i = 0; i < order; ++i)
    for (int e = upper.starts[i]; e < upper.starts[i + 1]; ++e) {
      if (upper.keys[e] < i || upper.keys[e] >= order)
        throw std::invalid_argument("an entry is outside the upper triangle");
      const int a = find(i), b = find(upper.keys[e]);
      leader[std::max(a, b)] = std::min(a, b);
    }
  std::vector<std::vector<int>> parts(order);
  for (int i = 0; i < order; ++i) parts[find(i)].push_back(i);
  return parts;
}

}  // namespace

std::optional<SquareRoot> squareRoot(const SparseVectors& upper) {
  const int order = static_cast<int>(upper.starts.size()) - 1;
  const double negligible = kLeftOver * largestMagnitude(upper.values);
  SquareRoot root;
  const auto add = [&](int key, double value) {
    root.keys.push_back(key);
    root.values.push_back(value);
  };
  const auto close = [&](double weight) {
    root.weights.push_back(weight);
    root.starts.push_back(static_cast<double>(root.keys.size()));
  };
  std::vector<int> place(order);
  for (const std::vector<int>& rows : partsOf(upper, order)) {
    const int n = static_cast<int>(rows.size());
    for (int k = 0; k < n; ++k) place[rows[k]] = k;
    std::vector<Eigen::Triplet<double>> entries;
    double largest = 0;
    for (int i : rows)
      for (int e = upper.starts[i]; e < upper.starts[i + 1]; ++e) {
        entries.emplace_back(place[upper.keys[e]], place[i], upper.values[e]);
        largest = std::max(largest, abs(upper.values[e]));
      }
    if (entries.empty()) continue;
    if (n == 1 && entries[0].value() > 0) {
      add(rows[0], 1);
      close(entries[0].value());
      continue;
    }
    Sparse P(n, n);
    P.setFromTriplets(entries.begin(), entries.end());
    const std::optional<Sparse> F = factor(P);
    if (!F && largest > negligible) return std::nullopt;
    for (int j = 0; F && j < F->cols(); ++j) {
      for (Sparse::InnerIterator entry(*F, j); entry; ++entry)
        add(rows[entry.row()], entry.value());
      if (F->col(j).nonZeros() > 0) close(1);
    }
  }
  return root;
}

}  // namespace conewalk
