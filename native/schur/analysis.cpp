#include "schur/analysis.h"

namespace conewalk {
namespace {

using Kind = Couplings::Kind;

// Below this order, a dense factorisation costs nothing to speak of.
constexpr double kSmallestSparseOrder = 200;
// Shorter columns are always multiplied out, which is the more accurate.
constexpr double kShortColumn = 30;
// In flops of a dense product: what an iteration's solves spend on each stored number, what adding
// to a scattered place takes, and what
// building a graph and ordering it spend on each of its entries.
constexpr double kFlopsPerNumber = 300, kFlopsPerScatter = 60, kFlopsPerGraphEntry = 3000;
constexpr double kBytesPerGraphEntry = 24;

double denseFlops(const Couplings& couplings) {
  return std::pow(couplings.constraints + couplings.freeTerms.size(), 3) / 3;
}

// Sparse products run at about half the dense rate, and have no single-precision stand-in.
double costOf(const SparsePlan& plan) {
  const FactorShape& shape = plan.shape;
  return 3 * shape.flops + kFlopsPerNumber * shape.entries +
         kFlopsPerScatter * (shape.scattered + plan.pairs);
}

// Whether one semidefinite block makes most of M dense.
bool hasFullBlock(const Couplings& couplings) {
  for (int t = 0; t < couplings.size(); ++t)
    if (couplings.terms[t].kind == Kind::Assembled &&
        couplings.supports[t].size() > 0.7 * couplings.constraints)
      return true;
  return false;
}

// Those that are longer than the first length, but not than the second.
double countColumns(const Couplings& couplings, double above, double upTo) {
  double count = 0;
  for (int t = 0; t < couplings.size(); ++t)
    if (const double length = couplings.supports[t].size(); length > above && length <= upTo)
      count += couplings.terms[t].width;
  return count;
}

}  // namespace

Analysis::Analysis(const Problem& problem, bool isSymmetric, bool smallAsColumns, double mostBytes)
    : couplings(problem, smallAsColumns), symmetric(isSymmetric) {
  const double m = couplings.constraints, order = m + couplings.freeTerms.size();
  const double denseCost = denseFlops(couplings) + kFlopsPerNumber * order * order / 2;
  if (symmetric && order >= kSmallestSparseOrder && !hasFullBlock(couplings)) {
    // Bordering a column adds up to m entries, and multiplying it out the square of its length.
    const double longColumn = std::max(kShortColumn, 3 * std::sqrt(m));
    const double mostEntries =
        std::min({0.6 * order * order, 0.1 * order * order + 3 * denseCost / kFlopsPerGraphEntry,
                  mostBytes / kBytesPerGraphEntry, 1e9});
    sparse = planSparse(problem, couplings, longColumn, mostEntries);

    // Many columns of middling length can fill the factor together. So can the shortest, where they
    // link large blocks, and then they are best kept to the end, as one dense corner.
    for (const double longest : {kShortColumn, 1.0}) {
      const double cost = sparse ? std::min(costOf(*sparse), denseCost) : denseCost;
      const double moved = countColumns(couplings, longest, longColumn);
      if (moved == 0 || moved >= m || (longest == 1 && 2 * std::pow(moved, 3) > cost) ||
          cost < 10 * kFlopsPerGraphEntry * couplings.supports.members.size())
        continue;
      if (auto other = planSparse(problem, couplings, longest, mostEntries);
          other && 2 * costOf(*other) < cost)
        sparse = std::move(other);
    }
    if (sparse && costOf(*sparse) > denseCost) sparse.reset();
  }
  count();
}

void Analysis::count() {
  indexBytes = 4.0 * couplings.supports.members.size() + 40.0 * couplings.size();
  for (int t = 0; t < couplings.size(); ++t) {
    const auto [kind, width, sources] = couplings.terms[t];
    const double length = couplings.supports[t].size();
    numbers += length * (width + sources);
    if (sparse && kind == Kind::Assembled) numbers += length * (length + 1) / 2;
  }
  if (sparse) {
    flops = sparse->shape.flops;
    numbers += sparse->shape.entries + 14.0 * sparse->shape.order();
    indexBytes += sparse->shape.bytes() + 8 * sparse->pairs;
    return;
  }
  const double m = couplings.constraints, free = couplings.freeTerms.size();
  flops = denseFlops(couplings) * (symmetric ? 1 : 2);
  numbers += m * m + m * free + free * free;
}

}  // namespace conewalk
