#include "presolve/gram_rank.h"

#include <optional>

#include "schur/outer_sum.h"
#include "sparse/substitution.h"

namespace conewalk {
namespace {

constexpr double kGramTolerance = 1e-12, kNegligibleCoefficient = 1e-12;
// Up to the first, the dense search is quick, and its pivoting makes it the surer.
constexpr int kLargestQuickOrder = 600, kLargestDenseOrder = 12000;

std::vector<Dependency> searchDensely(ByKey& vectors) {
  const SquareMatrix<double> G(vectors.count);
  OuterSum<double> sum({G.rows, true, G.data});
  for (int key = 0; key < vectors.users.size(); ++key)
    sum.add(vectors.users[key], vectors.entriesAt(key), 1);
  sum.finish();
  std::vector<int> order(G.rows);
  const int rank = pivotedCholesky(G, kGramTolerance, order.data());
  if (rank == G.rows) return {};
  // Back substitution turns W(d, k) into the coefficient of vector order[k] in
  // vector order[rank + d].
  const int dependent = G.rows - rank;
  Buffer<double> storage(static_cast<size_t>(dependent) * rank);
  const Matrix<double> L(G.data, rank), W(storage.data(), dependent, rank);
  for (int k = 0; k < rank; ++k) {
    std::copy_n(&G(rank, k), dependent, W.column(k));
    if (k > 0) std::copy(G.column(k), G.column(k) + rank, L.column(k));
  }
  solveTriangular(Side::Right, L, Form::Plain, W);
  std::vector<Dependency> nominees;
  for (int d = 0; d < dependent; ++d) nominees.push_back({order[rank + d], {}});
  for (int k = 0; k < rank; ++k)
    for (int d = 0; d < dependent; ++d)
      if (abs(W(d, k)) > kNegligibleCoefficient)
        nominees[d].combination.emplace_back(order[k], W(d, k));
  return nominees;
}

// The Gram matrix's pattern without the few keys that would fill it, if that makes it sparse.
// Vectors that are independent without those keys are so with them.
std::optional<Lists> sparseCliques(const ByKey& vectors, double& crowded) {
  const double n = vectors.count, longest = 3 * std::sqrt(n);
  Lists cliques;
  double pairs = 0;
  for (int key = 0; key < vectors.users.size(); ++key) {
    const auto users = vectors.users[key];
    if (users.size() > longest)
      ++crowded;
    else
      cliques.members.insert(cliques.members.end(), users.begin(), users.end());
    cliques.close();
    pairs += std::pow(cliques[key].size(), 2);
  }
  if (pairs > n * n) return std::nullopt;
  return cliques;
}

// A vector whose pivot vanishes is taken out by a huge one. Its row of L then gives its
// combination. Where the cliques leave out much, they can only show that there is no such vector.
std::vector<Dependency> searchSparsely(ByKey& vectors, const Lists& cliques,
                                       const FactorShape& shape, bool leavesOutMuch) {
  SparseFactor<double> factor(shape);
  std::vector<size_t> places;
  for (int key = 0; key < cliques.size(); ++key) {
    if (cliques[key].empty()) continue;
    places.resize(packedSize(static_cast<int>(cliques[key].size())));
    shape.locatePairs(cliques[key], places.data());
    const size_t* place = places.data();
    forEachOuterEntry(vectors.entriesAt(key), 1.0,
                      [&](int, int, double value) { factor.values()[*place++] += value; });
  }
  constexpr double kHuge = 1e100;
  std::vector<char> isLeftOver(vectors.count);
  // Without pivoting, rounding leaves more of a pivot that should vanish.
  factor.factor([&](int k, double pivot, double) {
    return (isLeftOver[k] = !(pivot > 100 * kGramTolerance)) ? kHuge : pivot;
  });

  const double solvesCost = 30.0 * std::ranges::count(isLeftOver, true) * shape.entries;
  if (vectors.count <= kLargestDenseOrder &&
      solvesCost > (leavesOutMuch ? 0 : std::pow(vectors.count, 3) / 3))
    return searchDensely(vectors);
  if (leavesOutMuch) return {};

  Substitution<double> substitution(factor);
  std::vector<Dependency> nominees;
  std::vector<double> x(vectors.count);
  // Each takes a solve. Past a few seconds of those, the rest is left to the shift.
  double solvesLeft = 100 + 5e9 / (shape.entries + 5.0 * vectors.count);
  for (int i = 0; i < vectors.count; ++i) {
    if (!isLeftOver[shape.position[i]] || --solvesLeft < 0) continue;
    checkLimits();
    clear(x);
    x[shape.position[i]] = -std::sqrt(kHuge);
    substitution.solveBackward(x.data());
    auto& combination = nominees.emplace_back(Dependency{i, {}}).combination;
    for (int k = 0; k < vectors.count; ++k)
      if (k != i && abs(x[shape.position[k]]) > kNegligibleCoefficient)
        combination.emplace_back(k, x[shape.position[k]]);
  }
  return nominees;
}

}  // namespace

std::vector<Dependency> nearlyDependent(ByKey& vectors) {
  const double n = vectors.count, affordable = std::min<double>(n, kLargestDenseOrder);
  double crowded = 0;
  if (const auto cliques = n > kLargestQuickOrder ? sparseCliques(vectors, crowded) : std::nullopt)
    if (const Graph graph = joinCliques(vectors.count, *cliques, 0.1 * affordable * affordable);
        graph.size() > 0)
      if (const FactorShape shape(graph, fillReducingOrder(graph, vectors.count), vectors.count);
          shape.flops < std::pow(affordable, 3) / 30 && shape.entries < affordable * affordable)
        return searchSparsely(vectors, *cliques, shape, crowded > n / 10);
  return n <= kLargestDenseOrder ? searchDensely(vectors) : std::vector<Dependency>{};
}

}  // namespace conewalk
