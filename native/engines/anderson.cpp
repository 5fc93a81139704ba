#include "engines/anderson.h"

#include "engines/ranges.h"
#include "linalg/dense.h"

namespace conewalk {
namespace {

// Of the least squares, as a share of the steps' squares. Where g hardly changes, as on the way
// along a ray, it keeps the mix from leaping.
constexpr double kRidge = 1e-10;

// Adds ⟨a, b⟩ and ⟨a, c⟩ in one pass over a.
CONEWALK_VECTORISED void addProducts(int n, const float* a, const float* b, const double* c,
                                     double& withB, double& withC) noexcept {
  constexpr int kSums = 16;
  double ofB[kSums] = {}, ofC[kSums] = {};
  int i = 0;
  for (; i + kSums <= n; i += kSums)
    for (int k = 0; k < kSums; ++k) {
      ofB[k] += static_cast<double>(a[i + k]) * b[i + k];
      ofC[k] += a[i + k] * c[i + k];
    }
  for (; i < n; ++i) {
    withB += static_cast<double>(a[i]) * b[i];
    withC += a[i] * c[i];
  }
  for (int k = 0; k < kSums; ++k) {
    withB += ofB[k];
    withC += ofC[k];
  }
}

CONEWALK_VECTORISED void subtract(int n, double weight, const float* step, double* w) noexcept {
  for (int i = 0; i < n; ++i) w[i] -= weight * step[i];
}

// Puts the change from `last` in `step`, and then `now` in `last`.
CONEWALK_VECTORISED void noteStep(int n, const double* now, double* __restrict last,
                                  float* step) noexcept {
  for (int i = 0; i < n; ++i) step[i] = static_cast<float>(now[i] - std::exchange(last[i], now[i]));
}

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
  float *imageStep = &imageSteps_[own * length_], *residualStep = &residualSteps_[own * length_];
  const auto sums =
      sumOverRanges<2 * kMemory + 1>(n, (2 + 0.4 * kept) * n, [&](int first, int end) {
        const int count = end - first;
        axpy<double>(count, 1, &g[first], &w[first]);
        noteStep(count, &w[first], &image_[first], imageStep + first);
        noteStep(count, &g[first], &residual_[first], residualStep + first);
        std::array<double, 2 * kMemory + 1> part{};
        for (int k = 0; k < kept; ++k)
          addProducts(count, &residualSteps_[k * length_ + first], residualStep + first, &g[first],
                      part[k], part[kMemory + k]);
        part.back() = dot<float>(count, imageStep + first, imageStep + first);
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
      subtract(end - first, weights[k], &imageSteps_[k * length_ + first], &w[first]);
  });
  return true;
}

}  // namespace conewalk
