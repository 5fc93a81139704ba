#pragma once

#include <cstdint>
#include <span>

namespace conewalk {

// Parallel arrays of one length. No matrix's number is negative.
struct EntryArrays {
  std::span<int32_t> matrix, block, row, column, origin;
  std::span<double> value;
};

// In place, by (matrix, block, row, column).
void sortEntries(const EntryArrays& entries);

}  // namespace conewalk
