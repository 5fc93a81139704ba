#pragma once

#include "sparse/graph.h"

namespace conewalk {

// Groups of nodes that are eliminated together, as one dense block of columns. Children come before
// their parents, and each subtree is a run of consecutive supernodes.
struct Supernodes {
  // Each one's own nodes, and the later nodes in whose rows its columns have entries.
  Lists own, below;
  // −1 at a root.
  std::vector<int> parent;

  Supernodes(const Graph& graph, const std::vector<int>& order);
  Supernodes() = default;

  int size() const { return own.size(); }
  // With each one made part of its `host`, which is itself, its parent or its next sibling.
  Supernodes merged(std::vector<int> host) const;
};

}  // namespace conewalk
