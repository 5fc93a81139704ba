#pragma once

#include <vector>

#include "problem/pattern.h"

namespace conewalk {

// The places of a Hermitian block's real form [R, −S; S, R]. Each of the block's own places, which
// are those of a folded matrix, has two copies there.
class RealForm {
 public:
  struct Copies {
    int first, second;
    // Of the second. The first is always positive.
    double sign;
  };

  explicit RealForm(const Pattern& folded);
  RealForm(const RealForm&) = delete;

  const Pattern& pattern() const { return pattern_; }
  const Copies& copiesOf(size_t place) const { return copies_[place]; }

  template <class T>
  void unfold(const T* V, T* out) const {
    for (const auto& [first, second, sign] : copies_) {
      out[first] = *V;
      out[second] = sign < 0 ? -*V : *V;
      ++V;
    }
  }

 private:
  std::vector<int> row_, column_;
  std::vector<Copies> copies_;
  Pattern pattern_;
};

}  // namespace conewalk
