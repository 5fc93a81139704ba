#pragma once

// The loops over the rows of a factor. Each works on the rows from `first` up to `end`.

#include "engines/symmetric_pattern.h"

namespace conewalk {

// Rows are padded with zeros to a multiple of this, which is one cache line.
constexpr int kLine = 8;

// A view of a tall matrix, stored by rows.
struct Tall {
  double* data = nullptr;
  int width = 0;

  double* operator[](int i) const { return data + static_cast<size_t>(i) * width; }
};

// out = S U
void multiplyRows(const SymmetricPattern& pattern, const double* S, Tall U, Tall out, int first,
                  int end) noexcept;

// R Rᵀ in the slots of the upper triangle.
void sampleRows(const SymmetricPattern& pattern, Tall R, double* out, int first, int end) noexcept;

// Likewise the terms in α and in α² of (R − α D)(R − α D)ᵀ.
void sampleStep(const SymmetricPattern& pattern, Tall R, Tall D, double* linear, double* square,
                int first, int end) noexcept;

// For each row with a length: takes from G its part along R, and gives that multiple in `along`, if
// that is not null. Returns ⟨G, G⟩ and ⟨G, U⟩.
std::array<double, 2> projectRows(const double* lengths, Tall R, Tall G, Tall U, double* along,
                                  int first, int end) noexcept;

// Adds the square of each column's length to `sums`.
void addSquares(Tall R, int rows, double* sums) noexcept;

// Gives each row that has a length that length.
void normaliseRows(const double* lengths, Tall R, int first, int end) noexcept;

// Rows of which no two are neighbours, and those rows of C without their diagonal.
struct Colour {
  std::vector<int> rows, starts{0}, columns;
  std::vector<double> values;
};

// Turns each row towards −Σ Cᵢⱼ Rⱼ over j ≠ i, which is best for it, and `omega` times as far.
void relaxRows(const Colour& colour, const double* lengths, Tall R, double omega, double* scratch,
               int first, int end) noexcept;

// out = G / M entry by entry, among the directions that keep the rows' lengths. Returns ⟨G, out⟩.
double preconditionRows(const double* lengths, Tall R, Tall inverseM, Tall G, Tall out, int first,
                        int end) noexcept;

}  // namespace conewalk
