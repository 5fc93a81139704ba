#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace conewalk {

// src/native/real-forms.ts describes the arguments and the fields.
struct Folding {
  struct Entries {
    std::span<const int32_t> matrix, block, row, column;
    std::span<const double> value;
  };
  Folding(std::span<const int32_t> orders, const Entries& entries);

  std::vector<int> isFolded, row, column, sign, twin;
};

}  // namespace conewalk
