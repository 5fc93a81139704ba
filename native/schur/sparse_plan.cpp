#include "schur/sparse_plan.h"

#include <numeric>

#include "sparse/equality_turns.h"

namespace conewalk {
namespace {

using Kind = Couplings::Kind;

// Nodes are numbered: constraints, subtracted columns, added columns, free variables.
struct Nodes {
  std::vector<bool> isMultipliedOut;
  std::vector<int> first;
  int positives, firstFree, count;

  Nodes(const Couplings& couplings, double longestColumn)
      : first(couplings.size(), -1), count(couplings.constraints) {
    for (int t = 0; t < couplings.size(); ++t)
      isMultipliedOut.push_back(couplings.terms[t].kind == Kind::Assembled ||
                                couplings.supports[t].size() <= longestColumn);
    const auto number = [&](std::initializer_list<Kind> kinds) {
      for (int t = 0; t < couplings.size(); ++t)
        if (const Kind kind = couplings.terms[t].kind;
            std::ranges::count(kinds, kind) > 0 && (!isMultipliedOut[t] || kind == Kind::Free))
          first[t] = std::exchange(count, count + couplings.terms[t].width);
      return count;
    };
    positives = number({Kind::Subtracted});
    firstFree = number({Kind::Added, Kind::Scalar});
    number({Kind::Free});
  }
};

double countPairs(const Couplings& couplings, const Nodes& nodes) {
  double pairs = 0;
  for (int t = 0; t < couplings.size(); ++t) {
    const double length = couplings.supports[t].size();
    if (nodes.isMultipliedOut[t]) pairs += length * (length + 1) / 2;
    if (nodes.first[t] >= 0) pairs += length * couplings.terms[t].width;
  }
  return pairs;
}

Lists cliquesOf(const Couplings& couplings, const Nodes& nodes) {
  Lists cliques;
  for (int t = 0; t < couplings.size(); ++t) {
    const auto support = couplings.supports[t];
    if (nodes.isMultipliedOut[t]) {
      cliques.members.insert(cliques.members.end(), support.begin(), support.end());
      if (nodes.first[t] >= 0) cliques.members.push_back(nodes.first[t]);
      cliques.close();
      continue;
    }
    for (int k = 0; k < couplings.terms[t].width; ++k)
      for (int i : support) {
        cliques.members.insert(cliques.members.end(), {i, nodes.first[t] + k});
        cliques.close();
      }
  }
  return cliques;
}

// A fill-reducing order, in which each negative node waits until its pivot is safe: a long column
// for all its rows, and a short free one for as few as it can.
std::vector<int> safeOrder(const Problem& problem, const Couplings& couplings, const Nodes& nodes,
                           const Graph& graph, bool bordersLast) {
  const int ordered = bordersLast ? nodes.positives : nodes.firstFree;
  std::vector<int> order = fillReducingOrder(graph, ordered), turn(nodes.count);
  if (nodes.positives == nodes.count) return order;
  for (int k = 0; k < ordered; ++k) turn[order[k]] = k;

  std::vector<TurnColumn> columns(nodes.count - nodes.firstFree);
  couplings.forEachEntry(problem, [&](size_t e, int t, size_t) {
    if (nodes.first[t] >= nodes.firstFree && nodes.isMultipliedOut[t])
      columns[nodes.first[t] - nodes.firstFree].push_back(
          {turn[problem.matrix[e] - 1], problem.value.get<double>(e)});
  });
  std::ranges::copy(earliestTurns(std::move(columns), nodes.firstFree),
                    turn.begin() + nodes.firstFree);
  for (int node = nodes.positives; node < nodes.firstFree; ++node)
    for (int other : graph[node]) turn[node] = std::max(turn[node], turn[other]);
  // In the middle of a block's rows, one would join the rest of them to all the others.
  for (int node = ordered; node < nodes.firstFree; ++node) turn[node] += nodes.count;

  // At one turn, the node with the lower number goes first.
  order.resize(nodes.count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int node) { return turn[node]; });
  return order;
}

}  // namespace

std::optional<SparsePlan> planSparse(const Problem& problem, const Couplings& couplings,
                                     double longestColumn, double mostEntries) {
  Nodes nodes(couplings, longestColumn);
  // Terms overlap, so their pairs only bound the entries. But each pair takes time and an index.
  const double pairs = countPairs(couplings, nodes);
  if (pairs > 3 * mostEntries) return std::nullopt;
  const Graph graph = joinCliques(nodes.count, cliquesOf(couplings, nodes), mostEntries);
  if (graph.size() == 0) return std::nullopt;
  FactorShape shape(graph, safeOrder(problem, couplings, nodes, graph, longestColumn <= 1),
                    nodes.positives);
  return SparsePlan{std::move(nodes.isMultipliedOut), std::move(nodes.first), std::move(shape),
                    pairs};
}

}  // namespace conewalk
