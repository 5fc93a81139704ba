#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace conewalk {

// What src/run/array-terms.ts describes, where all numbers are finite doubles.
struct ConicArrays {
  std::span<const double> c, b, values, shares;
  std::span<const int32_t> rows, columns, coordinates;
  size_t coordinateCount;

  size_t mostTerms() const { return c.size() + b.size() + values.size(); }
};

// Writes the terms by rows, with those that share a place added up, and returns their number.
// It is negative if an index is out of range.
std::ptrdiff_t gatherTerms(const ConicArrays& arrays, int32_t* row, int32_t* variable,
                           double* value);

}  // namespace conewalk
