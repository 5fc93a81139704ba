#include "engines/normal_equations.h"

#include <numeric>

#include "sparse/substitution.h"

namespace conewalk {
namespace {

constexpr int kLongestShortColumn = 6;
constexpr double kRegularisation = 1e-8;

int lengthOf(const SparseRows& columns, int j) { return columns.starts[j + 1] - columns.starts[j]; }

FactorShape shapeOf(int order, const SparseRows& columns) {
  Lists cliques;
  int nodes = order;
  for (int j = 0; j < columns.rows(); ++j) {
    const bool isLong = lengthOf(columns, j) > kLongestShortColumn;
    for (int e = columns.starts[j]; e < columns.starts[j + 1]; ++e) {
      cliques.members.push_back(columns.columns[e]);
      if (!isLong) continue;
      cliques.members.push_back(nodes);
      cliques.close();
    }
    if (isLong)
      ++nodes;
    else if (lengthOf(columns, j) > 0)
      cliques.close();
  }
  const Graph graph = joinCliques(nodes, cliques, INFINITY);
  return {graph, fillReducingOrder(graph, nodes), order};
}

}  // namespace

SparseRows SparseRows::transposed(int width) const {
  SparseRows out{std::vector<int>(width + 1), columns, values};
  for (int column : columns) ++out.starts[column + 1];
  std::partial_sum(out.starts.begin(), out.starts.end(), out.starts.begin());
  std::vector<int> next = out.starts;
  for (int i = 0; i < rows(); ++i)
    for (int e = starts[i]; e < starts[i + 1]; ++e) {
      out.columns[next[columns[e]]] = i;
      out.values[next[columns[e]]++] = values[e];
    }
  return out;
}

struct NormalEquations::Parts {
  int order;
  FactorShape shape;
  std::unique_ptr<SparseFactor<double>> factor{};
  std::unique_ptr<Substitution<double>> substitution{};
  std::vector<double> work{};
};

NormalEquations::NormalEquations(int order, const SparseRows& columns)
    : parts_(order > 0 ? new Parts{order, shapeOf(order, columns)} : nullptr) {}

NormalEquations::~NormalEquations() = default;

double NormalEquations::flops() const { return parts_ ? parts_->shape.flops : 0; }

double NormalEquations::entries() const { return parts_ ? 1.0 * parts_->shape.entries : 0; }

void NormalEquations::factor(const SparseRows& columns, double shift) {
  if (!parts_) return;
  const double delta = std::max(shift, kRegularisation);
  const FactorShape& shape = parts_->shape;
  parts_->substitution.reset();
  parts_->factor = std::make_unique<SparseFactor<double>>(shape);
  Buffer<double>& K = parts_->factor->values();
  for (int i = 0; i < shape.order(); ++i) K[shape.locate(i, i)] = i < parts_->order ? delta : -1;
  for (int j = 0, node = parts_->order; j < columns.rows(); ++j) {
    const bool isLong = lengthOf(columns, j) > kLongestShortColumn;
    for (int e = columns.starts[j]; e < columns.starts[j + 1]; ++e) {
      if (isLong) K[shape.locate(node, columns.columns[e])] = columns.values[e];
      for (int f = columns.starts[j]; f <= e && !isLong; ++f)
        K[shape.locate(columns.columns[e], columns.columns[f])] +=
            columns.values[e] * columns.values[f];
    }
    node += isLong;
  }
  parts_->factor->factor([&](int, double pivot, double) { return pivot > delta ? pivot : delta; });
  parts_->substitution = std::make_unique<Substitution<double>>(*parts_->factor);
}

void NormalEquations::solve(std::vector<double>& x) {
  if (!parts_) return;
  const std::vector<int>& position = parts_->shape.position;
  std::vector<double>& work = parts_->work;
  work.assign(position.size(), 0);
  for (size_t i = 0; i < x.size(); ++i) work[position[i]] = x[i];
  parts_->substitution->solve(work.data());
  for (size_t i = 0; i < x.size(); ++i) x[i] = work[position[i]];
}

}  // namespace conewalk
