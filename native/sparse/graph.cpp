#include "sparse/graph.h"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <numeric>
#include <utility>

#include "linalg/limits.h"

namespace conewalk {

Lists Lists::transposed(int count) const {
  Lists out{std::vector<size_t>(count + 1), std::vector<int>(members.size())};
  for (int member : members) ++out.starts[member + 1];
  std::partial_sum(out.starts.begin(), out.starts.end(), out.starts.begin());
  std::vector<size_t> next = out.starts;
  for (int k = 0; k < size(); ++k)
    for (int member : (*this)[k]) out.members[next[member]++] = k;
  return out;
}

Graph joinCliques(int nodes, const Lists& cliques, double mostEntries) {
  const Lists cliquesOf = cliques.transposed(nodes);
  Graph graph;
  std::vector<int> seenBy(nodes, -1);
  for (int node = 0; node < nodes; ++node) {
    if (node % 256 == 0) checkLimits();
    graph.members.push_back(seenBy[node] = node);
    for (int clique : cliquesOf[node])
      for (int other : cliques[clique])
        if (std::exchange(seenBy[other], node) != node) graph.members.push_back(other);
    graph.close();
    if (graph.members.size() > mostEntries) return {};
  }
  return graph;
}

std::vector<int> fillReducingOrder(const Graph& graph, int count) {
  if (count == 0) return {};
  Eigen::SparseMatrix<char> lower(count, count);
  lower.resizeNonZeros((graph.starts[count] + count) / 2);
  int filled = 0;
  for (int j = 0; j < count; lower.outerIndexPtr()[++j] = filled)
    for (int i : graph[j])
      if (i >= j && i < count) lower.innerIndexPtr()[filled++] = i;
  lower.resizeNonZeros(filled);
  lower.coeffs().setOnes();
  return abandonably(50.0 * graph.members.size(), [pattern = std::move(lower)] {
    Eigen::AMDOrdering<int>::PermutationType order;
    Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order);
    return std::vector<int>(order.indices().begin(), order.indices().end());
  });
}

std::vector<int> sweepingOrder(const Graph& graph, double widest) {
  std::vector<int> order{0};
  size_t width = 0;
  // Each search starts where the last one ended.
  for (int search = 0; search < 3; ++search) {
    std::vector<bool> seen(graph.size());
    order = {order.back()};
    seen[order[0]] = true;
    width = 0;
    for (size_t next = 0; next < order.size();) {
      width = std::max(width, order.size() - next);
      for (const size_t end = order.size(); next < end; ++next)
        for (int node : graph[order[next]])
          if (!seen[node]) seen[order.emplace_back(node)] = true;
    }
  }
  if (width > widest || std::ssize(order) < graph.size()) return {};
  return {order.rbegin(), order.rend()};
}

}  // namespace conewalk
