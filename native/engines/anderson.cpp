#include "engines/anderson.h"

#include "engines/ranges.h"
#include "linalg/dense.h"

namespace conewalk {
namespace {

// Of the least squares, as a share of the steps' squares. Where g hardly changes, as on the way
// along a ray, it keeps the mix from leaping.
constexpr double kRidge = 1e-10;

}  // namespace

Anderson::Anderson(size_t length)
    : length_(length),
      image_(length),
      residual_(length),
      imageSteps_(kMemory * length),
      residualSteps_(kMemory * length) {}

bool Anderson::advance(std::vector<double>& w, const std::vector<double>& g) {
  const int n = static_cast<int>(length_), own = std::max(count_, 0) % kMemory;
  const int kept = std::min(++count_, kMemory);
  double *imageStep = &imageSteps_[own * length_], *residualStep = &residualSteps_[own * length_];
  const auto sums =
      sumOverRanges<2 * kMemory + 1>(n, (2 + 0.4 * kept) * n, [&](int first, int end) {
        for (int j = first; j < end; ++j) {
          w[j] += g[j];
          imageStep[j] = w[j] - std::exchange(image_[j], w[j]);
          residualStep[j] = g[j] - std::exchange(residual_[j], g[j]);
        }
        std::array<double, 2 * kMemory + 1> part{};
        for (int k = 0; k < kept; ++k) {
          const double* other = &residualSteps_[k * length_ + first];
          part[k] = dot<double>(end - first, other, residualStep + first);
          part[kMemory + k] = dot<double>(end - first, other, &g[first]);
        }
        part.back() = dot<double>(end - first, imageStep + first, imageStep + first);
        return part;
      });
  if (kept == 0) return false;

  for (int k = 0; k < kept; ++k) products_[k][own] = products_[own][k] = sums[k];
  products_[own][own] += kRidge * (sums[own] + sums.back());
  double numbers[kMemory * kMemory], weights[kMemory];
  const Matrix<double> L(numbers, kept);
  for (int k = 0; k < kept; ++k) {
    std::copy_n(products_[k], kept, L.column(k));
    weights[k] = sums[kMemory + k];
  }
  if (!cholesky(L)) {
    count_ = 0;
    return false;
  }
  solveTriangular(L, Form::Plain, weights);
  solveTriangular(L, Form::Transposed, weights);
  forRanges(n, 0.3 * kept * n, [&](int first, int end) {
    for (int k = 0; k < kept; ++k)
      axpy<double>(end - first, -weights[k], &imageSteps_[k * length_ + first], &w[first]);
  });
  return true;
}

}  // namespace conewalk
