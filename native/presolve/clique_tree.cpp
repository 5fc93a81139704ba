#include "presolve/clique_tree.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace conewalk {
namespace {

constexpr int kSmallestOrder = 200;
constexpr double kDensest = 0.1;
// Equations between the overlaps cost iterations and digits, so a small gain is not taken.
constexpr double kLeastGain = 2.5;
// A chain of overlaps costs more digits than a tree of them.
constexpr double kChainPenalty = 1.5;
// In flops of a dense product: what an iteration spends on each entry of a block, and on each entry
// of the Schur matrix outside its factorisation.
constexpr double kFlopsPerBlockEntry = 3000, kFlopsPerSchurEntry = 200;

// The entries that the constraints, or C, have in one block.
struct BlockData {
  Lists edges;
  // Each constraint's first edge, and the end of the last one's.
  std::vector<int> starts;
};

// In the same flops, over the cube of a block's order: what an iteration does with a dense block,
// and with one whose Y has a sparse factor.
struct Cubes {
  double dense, sparse;
};
constexpr Cubes kPlainCubes{4, 1.0 / 3}, kEigenCubes{30, 30};
constexpr int kMostRoundsOfCuts = 12;

struct Clique {
  double own, shared;
  // Those whose first row it owns, and the equations that tie its children to it.
  double constraints;

  double ties() const { return shared * (shared + 1) / 2; }
  double assemblyFlops(Cubes cubes) const {
    const double order = own + shared;
    return (cubes.dense * order + kFlopsPerBlockEntry) * order * order +
           kFlopsPerSchurEntry * std::pow(constraints + ties(), 2);
  }
  // Its ties are eliminated with its parent. Sparse products run at about half the dense rate.
  double flops(Cubes cubes) const {
    return assemblyFlops(cubes) + 2 * (std::pow(constraints + ties(), 3) - std::pow(ties(), 3)) / 3;
  }
  // With −1, a child that is part of it is taken out again.
  Clique with(const Clique& child, double sign = 1) const {
    return {own + sign * child.own, shared,
            constraints + sign * (child.constraints - child.ties())};
  }
};

std::map<int, BlockData> largeBlocks(const Problem& problem) {
  std::map<int, BlockData> found;
  BlockData* data = nullptr;
  for (size_t e = 0; e < problem.block.size(); ++e) {
    const int k = problem.block[e];
    const Block& block = problem.blocks[k];
    if (!block.isMatrix || block.isFolded() || block.order < kSmallestOrder) continue;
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

// An elimination tree, with its supernodes joined into the cliques that should be quickest.
class Partition {
 public:
  Partition(Supernodes tree, const BlockData& data, Cubes cubes)
      : tree_(std::move(tree)),
        cubes_(cubes),
        cliques_(countConstraints(tree_, data)),
        host_(tree_.size()) {
    joinUpwards();
    // Each join can pay, and all together make a clique that is better cut in the middle.
    for (int round = 0; round < kMostRoundsOfCuts && cutEach();) ++round;
  }

  double total(double (Clique::*flops)(Cubes) const) const {
    double sum = 0;
    for (int k = 0; k < tree_.size(); ++k)
      if (host_[k] == k) sum += (cliques_[k].*flops)(cubes_);
    return sum;
  }
  Supernodes cliques() const { return tree_.merged(host_); }

 private:
  double apart(const Clique& parent, const Clique& child) const {
    return parent.flops(cubes_) + child.flops(cubes_);
  }

  void joinUpwards() {
    for (int k = 0; k < tree_.size(); ++k) {
      const int p = tree_.parent[host_[k] = k];
      if (p >= 0 && cliques_[p].with(cliques_[k]).flops(cubes_) < apart(cliques_[p], cliques_[k]))
        cliques_[host_[k] = p] = cliques_[p].with(cliques_[k]);
    }
  }

  // Cuts each clique in two where that saves most. False when no cut saves anything.
  bool cutEach() {
    std::vector<int> top(tree_.size()), cut(tree_.size(), -1);
    std::vector<double> least(tree_.size());
    for (int k = tree_.size(); k-- > 0;) {
      const int t = top[k] = host_[k] == k ? k : top[host_[k]];
      const double flops = t == k ? cliques_[k].flops(cubes_)
                                  : apart(cliques_[t].with(cliques_[k], -1), cliques_[k]);
      if (t == k || flops < least[t])
        std::tie(least[t], cut[t]) = std::pair(flops, t == k ? -1 : k);
    }
    for (int k : cut) {
      if (k < 0) continue;
      for (int above = k; host_[above] != above;) {
        above = host_[above];
        cliques_[above] = cliques_[above].with(cliques_[k], -1);
      }
      host_[k] = k;
    }
    return std::ranges::max(cut) >= 0;
  }

  Supernodes tree_;
  Cubes cubes_;
  // Each supernode, with those below it that have joined it.
  std::vector<Clique> cliques_;
  std::vector<int> host_;
};

std::optional<CliqueTree> treeOf(int block, int order, const BlockData& data, Cubes cubes) {
  const Graph graph = joinCliques(order, data.edges, kDensest * order * order);
  if (graph.size() == 0) return std::nullopt;
  Partition best({graph, fillReducingOrder(graph, order)}, data, cubes);
  double flops = best.total(&Clique::flops);
  // A long, thin graph has smaller overlaps when it is cut straight across. Past this width, one
  // overlap has more ties than the block has rows.
  if (const auto sweep = sweepingOrder(graph, std::sqrt(2.0 * order)); !sweep.empty()) {
    Partition other({graph, sweep}, data, cubes);
    if (const double own = kChainPenalty * other.total(&Clique::flops); own < flops)
      std::tie(best, flops) = std::pair(std::move(other), own);
  }

  // The whole block has a Schur matrix in single precision.
  const double n = order, m = data.starts.size() - 1.0;
  const double whole =
      (cubes.sparse * n + kFlopsPerBlockEntry) * n * n + (m / 6 + kFlopsPerSchurEntry) * m * m;
  if (kLeastGain * flops > whole) return std::nullopt;
  return CliqueTree{block, best.cliques(), (whole - best.total(&Clique::assemblyFlops)) / 2};
}

}  // namespace

std::vector<CliqueTree> cliqueTrees(const Problem& problem, bool needsEigenvectors) {
  const Cubes cubes = needsEigenvectors ? kEigenCubes : kPlainCubes;
  std::vector<CliqueTree> trees;
  for (const auto& [block, data] : largeBlocks(problem))
    if (auto tree = treeOf(block, problem.blocks[block].order, data, cubes))
      trees.push_back(std::move(*tree));
  return trees;
}

}  // namespace conewalk
