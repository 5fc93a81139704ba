#pragma once

#include <functional>
#include <vector>

#include "conic/program.h"

namespace conewalk::conic {

// The terms that each pair a variable in a cone with the one equality that it is in, as
// src/conic/side.ts explains. `isExact` says whether a term's double has all its digits.
std::vector<int> findSubstitutions(const Program& program, const std::function<bool(int)>& isExact);

// A program whose variables are to become y, and whose equalities the free blocks.
class Side {
 public:
  static constexpr int kNone = -1;

  Side(const Program& given, std::span<const int32_t> substitutions);

  // A variable's place in y, or a negative number if it has none.
  int unknownOf(int c, int variable) const {
    return program.variables.isZero(c) ? kNone : unknowns_.at(c, variable);
  }
  // For a row in a zero cone: its number among the equalities that stay, or −2 − t where the term t
  // ends it.
  int fateOf(int c, int row) const { return equalities_.at(c, row); }
  static int termOf(int fate) { return -2 - fate; }
  // A substituted variable is this multiple of the rest of its equality.
  static double factorOf(const Program& program, int term);

  int unknownCount() const { return unknowns_.count; }
  // Roughly the entries of the Newton system's factor.
  double cost() const;

  const Program program;
  const std::span<const int32_t> substituted;

 private:
  // Numbers the coordinates of the cones that are zero, or of those that are not.
  struct Numbering {
    Numbering(const Axis& axis, bool ofZero);
    int& at(int c, int coordinate) { return fates[coordinate + shifts[c]]; }
    int at(int c, int coordinate) const { return fates[coordinate + shifts[c]]; }
    void numberTheRest();

    std::vector<int> shifts, fates;
    int count = 0;
  };

  Numbering unknowns_, equalities_;
};

}  // namespace conewalk::conic
