#include "sparse/factor_shape.h"

#include <algorithm>
#include <numeric>

#include "linalg/matrix.h"

namespace conewalk {
namespace {

// Products run faster on wide panels, but one thread alone factors the square at the top.
constexpr int kNarrowestPanel = 64, kWidestPanel = 256;

}  // namespace

FactorShape::FactorShape(const Graph& graph, const std::vector<int>& order, int positives)
    : position(graph.size()), panelOf_(graph.size()) {
  const Supernodes supernodes(graph, order);
  const std::vector<int> firstPanel = makePanels(supernodes, positives);
  listUpdates();
  findSubtrees(supernodes, firstPanel);
}

// Any order will do within a supernode, so its positive pivots go first.
std::vector<int> FactorShape::makePanels(const Supernodes& supernodes, int positives) {
  std::vector<int> firstNegative, firstPanel;
  for (int k = 0, next = 0; k < supernodes.size(); ++k)
    for (const bool negative : {false, true}) {
      if (negative) firstNegative.push_back(next);
      for (int node : supernodes.own[k])
        if ((node >= positives) == negative) position[node] = next++;
    }
  for (int k = 0; k < supernodes.size(); ++k) {
    const int first = static_cast<int>(supernodes.own.starts[k]);
    const int end = static_cast<int>(supernodes.own.starts[k + 1]);
    const size_t firstRow = rows_.size();
    for (int j = first; j < end; ++j) rows_.push_back(j);
    for (int node : supernodes.below[k]) rows_.push_back(position[node]);
    std::sort(rows_.end() - supernodes.below[k].size(), rows_.end());
    firstPanel.push_back(static_cast<int>(panels.size()));
    for (int j = first; j < end;) {
      const bool negative = j >= firstNegative[k];
      const int left = (negative ? end : firstNegative[k]) - j;
      const size_t top = firstRow + (j - first), height = rows_.size() - top;
      const int widest = std::clamp(static_cast<int>(height / 8), kNarrowestPanel, kWidestPanel);
      const int width = left / ((left + widest - 1) / widest);
      std::fill_n(&panelOf_[j], width, static_cast<int>(panels.size()));
      panels.push_back({j, width, static_cast<int>(height), negative, top, entries});
      entries += height * width;
      j += width;
    }
  }
  firstPanel.push_back(static_cast<int>(panels.size()));
  return firstPanel;
}

void FactorShape::listUpdates() {
  const auto forEachUpdate = [this](auto visit) {
    for (int source = 0; source < std::ssize(panels); ++source) {
      const int *rows = rowsOf(panels[source]), height = panels[source].height;
      for (int top = panels[source].width, end = top; top < height; top = end) {
        while (end < height && panelOf_[rows[end]] == panelOf_[rows[top]]) ++end;
        visit(panelOf_[rows[top]], Update{source, top, end - top});
      }
    }
  };
  firstUpdate_.resize(panels.size() + 1);
  forEachUpdate([this](int target, Update) { ++firstUpdate_[target + 1]; });
  std::partial_sum(firstUpdate_.begin(), firstUpdate_.end(), firstUpdate_.begin());
  updates_.resize(firstUpdate_.back());
  std::vector<size_t> next = firstUpdate_;
  for (const Panel& panel : panels) work.push_back(1.0 * panel.height * panel.width * panel.width);
  forEachUpdate([&](int target, Update update) {
    const Panel& source = panels[update.source];
    updates_[next[target]++] = update;
    scattered += (source.height - update.top - 0.5 * update.count) * update.count;
    work[target] +=
        (2.0 * (source.height - update.top) - update.count) * update.count * source.width;
  });
  flops = std::accumulate(work.begin(), work.end(), 0.0);
}

void FactorShape::findSubtrees(const Supernodes& supernodes, const std::vector<int>& firstPanel) {
  // Visiting a panel, and each of its entries, takes as long as this many flops of a product.
  constexpr double kPerPanel = 2000, kPerEntry = 100;
  std::vector<double> before{0};
  for (size_t p = 0; p < panels.size(); ++p)
    before.push_back(before.back() + work[p] + kPerPanel +
                     kPerEntry * panels[p].height * panels[p].width);
  const double most = before.back() / (4 * threadLimit());
  const auto cost = [&](int first, int end) { return before[end] - before[first]; };

  std::vector<int> start(firstPanel.begin(), firstPanel.end() - 1);
  for (int k = 0; k < supernodes.size(); ++k)
    if (const int p = supernodes.parent[k]; p >= 0) start[p] = std::min(start[p], start[k]);
  const auto isSmall = [&](int k) { return k >= 0 && cost(start[k], firstPanel[k + 1]) <= most; };
  for (int k = 0; k < supernodes.size(); ++k) {
    const int end = firstPanel[k + 1];
    if (isSmall(supernodes.parent[k])) continue;
    if (!isSmall(k))
      for (int p = firstPanel[k]; p < end; ++p) trunk.push_back(p);
    else if (!subtrees.empty() && subtrees.back().end == start[k] &&
             cost(subtrees.back().first, end) <= most)
      subtrees.back().end = end;
    else
      subtrees.push_back({start[k], end});
  }
  // The longest go first, so that the threads end together.
  std::ranges::sort(subtrees, {}, [&](Subtree tree) { return -cost(tree.first, tree.end); });
}

double FactorShape::bytes() const {
  return 4.0 * (rows_.size() + 2 * position.size()) + sizeof(Update) * updates_.size() +
         (sizeof(Panel) + 16) * panels.size();
}

size_t FactorShape::locate(int node, int other) const {
  const auto [j, i] = std::minmax(position[node], position[other]);
  const Panel& panel = panels[panelOf_[j]];
  const int* rows = rowsOf(panel);
  return panel.values + static_cast<size_t>(j - panel.first) * panel.height +
         (std::lower_bound(rows, rows + panel.height, i) - rows);
}

void FactorShape::locatePairs(std::span<const int> nodes, size_t* out) const {
  struct Member {
    int position, index, row;
  };
  static thread_local std::vector<Member> members;
  const int count = static_cast<int>(nodes.size());
  members.clear();
  for (int k = 0; k < count; ++k) members.push_back({position[nodes[k]], k, 0});
  std::ranges::sort(members, {}, &Member::position);
  for (int a = 0; a < count; ++a) {
    const Panel& panel = panels[panelOf_[members[a].position]];
    const int *rows = rowsOf(panel), *found = rows;
    if (a == 0 || members[a - 1].position < panel.first)
      for (int b = a; b < count; ++b) {
        found = std::lower_bound(found, rows + panel.height, members[b].position);
        members[b].row = static_cast<int>(found - rows);
      }
    const size_t column = panel.values + static_cast<size_t>(members[a].row) * panel.height;
    for (int b = a; b < count; ++b) {
      const auto [j, i] = std::minmax(members[a].index, members[b].index);
      out[packedIndex(count, i, j)] = column + members[b].row;
    }
  }
}

}  // namespace conewalk
