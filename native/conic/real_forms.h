#pragma once

#include <functional>
#include <vector>

#include "conic/program.h"

namespace conewalk::conic {

// The terms of a program whose real forms [R, −S; S, R] among the rows have become Hermitian cones.
// Of each number's two copies, the first takes its folded place, and the second goes.
struct FoldedTerms {
  // `orders` has the order of R, or 0 for a cone that is not to be tried. `areTwins` says whether
  // two terms whose doubles have one size have one size in every digit.
  FoldedTerms(const Axis& rows, std::span<const int32_t> orders, const ProgramTerms& terms,
              const std::function<bool(int, int)>& areTwins);

  std::vector<int> isFolded;
  // These are empty if no cone is folded.
  std::vector<int> row, variable, origin;
  std::vector<double> value;
};

}  // namespace conewalk::conic
