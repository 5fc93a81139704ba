#pragma once

#include "cones/kinds/scalars.h"

namespace conewalk {

// Y is zero. The Newton system solves for X itself, so no cone iterates on it.
struct FreeKind : UnboundedRows {
  void addTerms(std::vector<Couplings::Term>& terms, bool) const {
    terms.insert(terms.end(), block.order, {Couplings::Kind::Free, 1, 1});
  }
  bool joins(const Block&, bool) const { return false; }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>&) const {
    return nullptr;
  }
};

}  // namespace conewalk
