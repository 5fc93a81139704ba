// Coordinate descent over the rows of the factor.

#include "engines/factor.h"
#include "linalg/profile.h"

namespace conewalk {

void Factor::colourRows() {
  const SymmetricPattern& pattern = data_.pattern;
  std::vector<int> colour(order()), takenFor(order() + 1, -1);
  for (int i = 0; i < order(); ++i) {
    for (int s = pattern.starts[i]; s < pattern.diagonal[i]; ++s)
      takenFor[colour[pattern.columns[s]]] = i;
    while (takenFor[colour[i]] == i) ++colour[i];
    if (colour[i] == std::ssize(colours_)) colours_.emplace_back();
    if (!(data_.lengths[i] > 0)) continue;
    Colour& own = colours_[colour[i]];
    for (int s = pattern.starts[i]; s < pattern.starts[i + 1]; ++s) {
      if (s == pattern.diagonal[i]) continue;
      own.columns.push_back(pattern.columns[s]);
      own.values.push_back(data_.C[s]);
    }
    own.rows.push_back(i);
    own.starts.push_back(static_cast<int>(own.columns.size()));
  }
}

// Rows of one colour do not see each other, so threads share them without changing the result.
void Factor::sweep(int count, double omega) {
  const InPhase phase(Phase::Descent);
  if (colours_.empty()) colourRows();
  const Tall R = view(R_);
  // Each thread's part has cache lines of its own.
  const size_t stride = width_ + 2 * kLine;
  Buffer<double> scratch(kMostThreads * stride);
  for (int k = 0; k < count; ++k) {
    checkLimits();
    for (const Colour& colour : colours_) {
      const double share = 1.0 * colour.columns.size() / data_.pattern.slots();
      forRanges(static_cast<int>(colour.rows.size()), share * productNanoseconds(),
                [&](int first, int end) {
                  relaxRows(colour, data_.lengths.data(), R, omega,
                            &scratch[threadIndex() * stride], first, end);
                });
    }
  }
}

}  // namespace conewalk
