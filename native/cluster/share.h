#pragma once

#include <vector>

#include "cluster/cluster.h"

namespace conewalk {

// The rows and columns of a matrix that one rank holds.
struct Share {
  struct Axis {
    // Ascending; and for each of the whole matrix's, its place among those, or −1.
    std::vector<int> own, place;

    Axis(int order, int parts, int part) : place(order, -1) {
      for (int i = 0; i < order; ++i) {
        if (i / Grid::kBlock % parts != part) continue;
        place[i] = size();
        own.push_back(i);
      }
    }
    int size() const { return static_cast<int>(own.size()); }
  };

  Share(int order, Grid grid)
      : rows(order, grid.rows, grid.row), columns(order, grid.columns, grid.column) {}

  Axis rows, columns;
};

}  // namespace conewalk
