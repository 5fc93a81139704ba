#include "schur/couplings.h"

#include <numeric>

#include "cones/kinds.h"

namespace conewalk {
namespace {

// Fewer small blocks than this cost nothing to speak of, however they are treated.
constexpr int kFewestInBulk = 64;

bool isSmall(const Block& block) {
  return block.isMatrix && !block.isFolded() && block.order > 1 &&
         block.order <= kLargestSmallOrder;
}

}  // namespace

Couplings::Couplings(const Problem& problem, bool smallAsColumns)
    : constraints(problem.constraints()) {
  const bool inBulk =
      smallAsColumns && std::ranges::count_if(problem.blocks, isSmall) >= kFewestInBulk;
  for (const Block& block : problem.blocks) {
    withKind(block, [&](const auto& kind) { kind.addTerms(terms, inBulk); });
    firstTerm.push_back(size());
  }
  for (int t = 0; t < size(); ++t)
    if (terms[t].kind == Kind::Free) freeTerms.push_back(t);

  const auto forEachMember = [&](auto visit) {
    std::vector<int> last(terms.size());
    forEachEntry(problem, [&](size_t e, int term, size_t) {
      if (std::exchange(last[term], problem.matrix[e]) != problem.matrix[e])
        visit(term, problem.matrix[e] - 1);
    });
  };
  supports.starts.resize(terms.size() + 1);
  forEachMember([this](int term, int) { ++supports.starts[term + 1]; });
  std::partial_sum(supports.starts.begin(), supports.starts.end(), supports.starts.begin());
  supports.members.resize(supports.starts.back());
  std::vector<size_t> next = supports.starts;
  forEachMember([&](int term, int constraint) { supports.members[next[term]++] = constraint; });
}

}  // namespace conewalk
