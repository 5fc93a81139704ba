#pragma once

#include "sparse/supernodes.h"

namespace conewalk {

// Where the entries of a sparse factor lie, in any precision. The matrix is quasi-definite: its
// pivots are positive at the first `positives` nodes and negative at the rest.
class FactorShape {
 public:
  // Columns of one sign, stored densely. Its first `width` rows are its own columns.
  struct Panel {
    int first, width, height;
    bool negative;
    size_t rows, values;  // where they start
  };
  // The `count` rows of an earlier panel, from `top` on, are columns of the panel to be updated.
  struct Update {
    int source, top, count;
  };
  // The panels from `first` up to `end`.
  struct Subtree {
    int first, end;
  };

  FactorShape(const Graph& graph, const std::vector<int>& order, int positives);

  int order() const { return static_cast<int>(position.size()); }
  const int* rowsOf(const Panel& panel) const { return rows_.data() + panel.rows; }
  std::span<const Update> updatesOf(int panel) const {
    return {updates_.data() + firstUpdate_[panel], firstUpdate_[panel + 1] - firstUpdate_[panel]};
  }
  // Of this object's own arrays.
  double bytes() const;

  // Where the entry between two nodes is stored.
  size_t locate(int node, int other) const;
  // The same for all pairs of some nodes, in the order of a packed matrix.
  void locatePairs(std::span<const int> nodes, size_t* out) const;

  // Rows and columns are numbered by the nodes' positions in the order of elimination.
  std::vector<int> position;
  std::vector<Panel> panels;
  // These depend on nothing outside them, and the trunk is what is left.
  std::vector<Subtree> subtrees;
  std::vector<int> trunk;
  // For each panel, the flops that finish it.
  std::vector<double> work;
  size_t entries = 0;
  // Of a factorisation, and how many numbers it adds to scattered places.
  double flops = 0, scattered = 0;

 private:
  std::vector<int> makePanels(const Supernodes& supernodes, int positives);
  void listUpdates();
  void findSubtrees(const Supernodes& supernodes, const std::vector<int>& firstPanel);

  std::vector<int> rows_, panelOf_;
  std::vector<Update> updates_;
  std::vector<size_t> firstUpdate_;
};

}  // namespace conewalk
