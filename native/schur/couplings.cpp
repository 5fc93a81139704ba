#include "schur/couplings.h"

#include <numeric>

#include "problem/layout.h"

namespace conewalk {
namespace {

// Fewer small blocks than this cost nothing to speak of, however they are treated.
constexpr int kFewestInBulk = 64;

bool isSmall(const Block& block) {
  return block.isDense() && block.order > 1 && block.order <= kLargestSmallOrder;
}

}  // namespace

Couplings::Couplings(const Problem& problem, bool smallAsColumns)
    : constraints(problem.constraints()) {
  const bool inBulk =
      smallAsColumns && std::ranges::count_if(problem.blocks, isSmall) >= kFewestInBulk;
  for (const Block& block : problem.blocks) {
    const int n = block.order;
    if (block.isScalars()) {
      for (int i = 0; i < n && block.kind == Block::Free; ++i) freeTerms.push_back(size() + i);
      terms.insert(terms.end(), n, {block.kind == Block::Free ? Kind::Free : Kind::Scalar, 1, 1});
    } else if (block.isDense()) {
      terms.push_back(inBulk && isSmall(block) ? Term{Kind::Added, n * n, n * (n + 1) / 2}
                                               : Term{Kind::Assembled, 0, 0});
    } else if (n <= kLongestShortCone) {
      terms.push_back({Kind::Added, n, n});
    } else {
      terms.insert(terms.end(), n, {Kind::Scalar, 1, 1});
      terms.insert(terms.end(), {{Kind::Added, 1, 0}, {Kind::Subtracted, 1, 0}});
    }
    firstTerm.push_back(size());
  }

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
