#include "presolve/clique_tree.h"

#include <algorithm>
#include <map>

namespace conewalk {
namespace {

constexpr int kSmallestOrder = 200;
constexpr double kDensest = 0.1;
// Equations between the overlaps cost iterations and digits, so a small gain is not taken.
constexpr double kLeastGain = 2;
// In flops of a dense product: what an iteration spends on each entry of a block, and on each entry
// of the Schur matrix outside its factorisation.
constexpr double kFlopsPerBlockEntry = 3000, kFlopsPerSchurEntry = 200;

// The entries that the constraints, or C, have in one block.
struct BlockData {
  Lists edges;
  // Each constraint's first edge, and the end of the last one's.
  std::vector<int> starts;
};

struct Clique {
  double own, shared;
  // Those whose first row it owns, and the equations that tie its children to it.
  double constraints;

  double ties() const { return shared * (shared + 1) / 2; }
  double assemblyFlops() const {
    const double order = own + shared;
    return 4 * std::pow(order, 3) + kFlopsPerBlockEntry * order * order +
           kFlopsPerSchurEntry * std::pow(constraints + ties(), 2);
  }
  // Its ties are eliminated with its parent. Sparse products run at about half the dense rate.
  double flops() const {
    return assemblyFlops() + 2 * (std::pow(constraints + ties(), 3) - std::pow(ties(), 3)) / 3;
  }
  Clique with(const Clique& child) const {
    return {own + child.own, shared, constraints + child.constraints - child.ties()};
  }
};

std::map<int, BlockData> largeBlocks(const Problem& problem) {
  std::map<int, BlockData> found;
  BlockData* data = nullptr;
  for (size_t e = 0; e < problem.block.size(); ++e) {
    const int k = problem.block[e];
    if (!problem.blocks[k].isDense() || problem.blocks[k].order < kSmallestOrder) continue;
    if (e == 0 || problem.block[e - 1] != k || problem.matrix[e - 1] != problem.matrix[e]) {
      data = &found[k];
      if (problem.matrix[e] > 0) data->starts.push_back(data->edges.size());
    }
    data->edges.members.push_back(problem.row[e]);
    data->edges.members.push_back(problem.column[e]);
    data->edges.close();
  }
  for (auto& [k, block] : found) block.starts.push_back(block.edges.size());
  return found;
}

std::vector<Clique> countConstraints(const Supernodes& tree, const BlockData& data) {
  std::vector<Clique> cliques;
  std::vector<int> owner(tree.own.members.size());
  for (int k = 0; k < tree.size(); ++k) {
    cliques.push_back({1.0 * tree.own[k].size(), 1.0 * tree.below[k].size(), 0});
    for (int row : tree.own[k]) owner[row] = k;
  }
  for (size_t i = 0; i + 1 < data.starts.size(); ++i) {
    int first = tree.size();
    for (int e = data.starts[i]; e < data.starts[i + 1]; ++e)
      for (int row : data.edges[e]) first = std::min(first, owner[row]);
    ++cliques[first].constraints;
  }
  for (int k = 0; k < tree.size(); ++k)
    if (tree.parent[k] >= 0) cliques[tree.parent[k]].constraints += cliques[k].ties();
  return cliques;
}

std::optional<CliqueTree> treeOf(int block, int order, const BlockData& data) {
  const Graph graph = joinCliques(order, data.edges, kDensest * order * order);
  if (graph.size() == 0) return std::nullopt;
  const Supernodes tree(graph, fillReducingOrder(graph, order));
  std::vector<Clique> cliques = countConstraints(tree, data);

  // From the leaves up, a clique joins its parent when the two are cheaper as one.
  std::vector<int> host(tree.size());
  double flops = 0, assemblyFlops = 0;
  for (int k = 0; k < tree.size(); ++k) {
    const int p = tree.parent[host[k] = k];
    if (p >= 0 && cliques[p].with(cliques[k]).flops() < cliques[p].flops() + cliques[k].flops()) {
      cliques[host[k] = p] = cliques[p].with(cliques[k]);
    } else {
      flops += cliques[k].flops();
      assemblyFlops += cliques[k].assemblyFlops();
    }
  }

  // The whole block has a sparse factor of Y, and a Schur matrix in single precision.
  const double n = order, m = data.starts.size() - 1.0;
  const double whole =
      (n / 3 + kFlopsPerBlockEntry) * n * n + (m / 6 + kFlopsPerSchurEntry) * m * m;
  if (kLeastGain * flops > whole) return std::nullopt;
  return CliqueTree{block, tree.merged(std::move(host)), (whole - assemblyFlops) / 2};
}

}  // namespace

std::vector<CliqueTree> cliqueTrees(const Problem& problem) {
  std::vector<CliqueTree> trees;
  for (const auto& [block, data] : largeBlocks(problem))
    if (auto tree = treeOf(block, problem.blocks[block].order, data))
      trees.push_back(std::move(*tree));
  return trees;
}

}  // namespace conewalk
