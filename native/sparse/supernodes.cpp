#include "sparse/supernodes.h"

#include <algorithm>
#include <utility>

#include "linalg/limits.h"

namespace conewalk {
namespace {

std::vector<int> inverse(const std::vector<int>& order) {
  std::vector<int> position(order.size());
  for (size_t k = 0; k < order.size(); ++k) position[order[k]] = static_cast<int>(k);
  return position;
}

// Liu's algorithm. Nodes are named by their places in the order.
std::vector<int> eliminationTree(const Graph& graph, const std::vector<int>& order) {
  const std::vector<int> position = inverse(order);
  std::vector<int> parent(order.size(), -1), ancestor = parent;
  for (int j = 0; j < graph.size(); ++j)
    for (int node : graph[order[j]])
      for (int i = position[node]; i >= 0 && i < j; i = std::exchange(ancestor[i], j))
        if (ancestor[i] < 0) parent[i] = j;
  return parent;
}

// For a forest in which parents have higher numbers than their children.
std::vector<int> postorder(const std::vector<int>& parent) {
  const int n = static_cast<int>(parent.size());
  std::vector<int> sizes(n, 1), nextEnd(n), order(n);
  for (int k = 0; k < n; ++k)
    if (parent[k] >= 0) sizes[parent[k]] += sizes[k];
  for (int k = n, rootEnd = n; k-- > 0;) {
    int& end = parent[k] < 0 ? rootEnd : nextEnd[parent[k]];
    order[nextEnd[k] = end - 1] = k;
    end -= sizes[k];
  }
  return order;
}

// Runs of columns with one pattern, which take no more room together than apart.
Supernodes exactSupernodes(const Graph& graph, const std::vector<int>& order) {
  const std::vector<int> position = inverse(order);
  const int n = graph.size();
  Supernodes found;
  // Each node's children, as linked lists. seenBy marks the rows of the open supernode.
  std::vector<int> firstChild(n, -1), nextChild, seenBy(n, -1), rows, supernodeOf(n), parentNode;
  const auto forEachRow = [&](int node, auto visit) {
    for (int row : graph[node])
      if (position[row] >= position[node]) visit(row);
    for (int child = firstChild[node]; child >= 0; child = nextChild[child])
      for (int row : found.below[child]) visit(row);
  };
  for (int j = 0; j < n;) {
    const int id = found.size();
    if (id % 256 == 0) checkLimits();
    rows.clear();
    forEachRow(order[j], [&](int row) {
      if (std::exchange(seenBy[row], id) != id) rows.push_back(row);
    });
    // The next node joins when the rows that it would have alone are just those that are left.
    for (bool joins = true; joins;) {
      found.own.members.push_back(order[j]);
      supernodeOf[order[j]] = id;
      joins = ++j < n && seenBy[order[j]] == id;
      if (joins) forEachRow(order[j], [&](int row) { joins &= seenBy[row] == id; });
    }
    int first = n;
    for (int row : rows)
      if (position[row] >= j) {
        found.below.members.push_back(row);
        first = std::min(first, position[row]);
      }
    found.own.close();
    found.below.close();
    parentNode.push_back(first < n ? order[first] : -1);
    nextChild.push_back(first < n ? std::exchange(firstChild[order[first]], id) : -1);
  }
  for (int node : parentNode) found.parent.push_back(node < 0 ? -1 : supernodeOf[node]);
  return found;
}

// Wider blocks run faster and scatter less, which pays for storing some zeros.
bool isWorthMerging(double width, double zeros, double entries) {
  return zeros <= entries * (width <= 4 ? 0.3 : width <= 16 ? 0.25 : width <= 64 ? 0.1 : 0.03);
}

// For each supernode, its parent if it becomes part of that, and otherwise itself.
std::vector<int> chooseHosts(const Supernodes& exact) {
  std::vector<int> host(exact.size());
  std::vector<double> width(exact.size()), zeros(exact.size());
  for (int k = 0; k < exact.size(); ++k) width[k] = static_cast<double>(exact.own[k].size());
  for (int k = 0; k < exact.size(); ++k) {
    const int p = exact.parent[host[k] = k];
    if (p < 0) continue;
    const double below = static_cast<double>(exact.below[p].size()), wide = width[k] + width[p];
    const double added = zeros[k] + width[k] * (width[p] + below - exact.below[k].size());
    if (!isWorthMerging(wide, zeros[p] + added, wide * (wide + 1) / 2 + wide * below)) continue;
    host[k] = p;
    width[p] = wide;
    zeros[p] += added;
  }
  return host;
}

// Siblings with the same rows below them, such as the variables under a dense border, would each
// update those rows alone. Together they make one product.
std::vector<int> chooseSiblings(const Supernodes& all, int nodes) {
  // The zeros between them are then at most a tenth of what is stored.
  constexpr size_t kRowsPerColumn = 5, kWidest = 64;
  std::vector<int> host(all.size()), lastChild(all.size(), -1), seenBy(nodes, -1);
  std::vector<size_t> width(all.size());
  for (int k = 0; k < all.size(); ++k) {
    host[k] = k;
    width[k] = all.own[k].size();
    const auto below = all.below[k];
    const int elder = all.parent[k] < 0 ? -1 : std::exchange(lastChild[all.parent[k]], k);
    if (elder < 0 || below.size() != all.below[elder].size() ||
        width[elder] + width[k] > std::min(kWidest, below.size() / kRowsPerColumn))
      continue;
    for (int row : below) seenBy[row] = k;
    if (!std::ranges::all_of(all.below[elder], [&](int row) { return seenBy[row] == k; })) continue;
    host[elder] = k;
    width[k] += width[elder];
  }
  return host;
}

}  // namespace

Supernodes::Supernodes(const Graph& graph, const std::vector<int>& order) {
  std::vector<int> byTree = postorder(eliminationTree(graph, order));
  for (int& node : byTree) node = order[node];
  const Supernodes exact = exactSupernodes(graph, byTree);
  const Supernodes relaxed = exact.merged(chooseHosts(exact));
  *this = relaxed.merged(chooseSiblings(relaxed, graph.size()));
}

// The hosts are in postorder already, since merging only contracts edges of the tree, or joins
// neighbouring siblings.
Supernodes Supernodes::merged(std::vector<int> host) const {
  for (int k = size(); k-- > 0;) host[k] = host[host[k]];
  Lists hostOf{{0}, std::move(host)};
  for (int k = 0; k < size(); ++k) hostOf.starts.push_back(k + 1);
  const Lists guests = hostOf.transposed(size());
  std::vector<int> number(size());
  Supernodes out;
  for (int k = 0; k < size(); ++k) {
    if (guests[k].empty()) continue;
    number[k] = out.size();
    for (int guest : guests[k])
      out.own.members.insert(out.own.members.end(), own[guest].begin(), own[guest].end());
    out.below.members.insert(out.below.members.end(), below[k].begin(), below[k].end());
    out.own.close();
    out.below.close();
    out.parent.push_back(parent[k]);
  }
  for (int& p : out.parent)
    if (p >= 0) p = number[hostOf.members[p]];
  return out;
}

}  // namespace conewalk
