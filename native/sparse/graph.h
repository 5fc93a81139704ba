#pragma once

#include <span>
#include <vector>

namespace conewalk {

// Lists of numbers, laid end to end.
struct Lists {
  std::vector<size_t> starts{0};
  std::vector<int> members;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  std::span<const int> operator[](int k) const {
    return {members.data() + starts[k], starts[k + 1] - starts[k]};
  }
  // Ends the list that has been pushed onto `members`.
  void close() { starts.push_back(members.size()); }

  // For each number below `count`, the lists that hold it, ascending.
  Lists transposed(int count) const;
};

// The pattern of a symmetric matrix: each node's neighbours in any order, itself among them.
using Graph = Lists;

// The graph in which nodes are neighbours when they share a clique. It is left without nodes once
// it has more than `mostEntries`.
Graph joinCliques(int nodes, const Lists& cliques, double mostEntries);

// The first `count` nodes, in an order of elimination that fills in little among them.
std::vector<int> fillReducingOrder(const Graph& graph, int count);

// All nodes, by falling distance from a far end of the graph. Empty when the graph is not
// connected, or more than `widest` nodes are at one distance.
std::vector<int> sweepingOrder(const Graph& graph, double widest);

}  // namespace conewalk
