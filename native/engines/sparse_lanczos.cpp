#include "engines/sparse_lanczos.h"

#include <random>

#include "linalg/blas.h"
#include "linalg/dense.h"
#include "linalg/profile.h"

extern "C" void dstevx_(Flag, Flag, Int, double*, double*, In, In, Int, Int, In, int*, double*,
                        double*, Int, double*, int*, int*, int*, size_t, size_t);

namespace conewalk {
namespace {

// The start has less than this share of its average weight on a given eigenvector about one time
// in a million, which is the chance that an indefinite matrix is taken for a definite one.
constexpr double kUnlikelyWeight = 1e-12;
// The first negative Ritz value is barely negative, so the steps go on for this much longer.
constexpr double kFurtherSteps = 1.5;

class Recurrence {
 public:
  Recurrence(const SymmetricPattern& pattern, std::span<const double> values)
      : pattern_(pattern), values_(values), now_(pattern.order()), before_(now_.size()) {
    std::minstd_rand random;  // a fixed seed, so that runs repeat
    random.discard(8);
    for (double& x : now_) x = static_cast<double>(random()) / random.max() - 0.5;
    beta = norm(now_);
  }

  // The Lanczos vector is this over `beta`.
  const std::vector<double>& vector() const { return now_; }

  void step() {
    const int n = pattern_.order();
    const double inverse = 1 / beta, back = beta / lastBeta_;
    alpha = inverse * sumOverRanges<1>(n, 1.0 * pattern_.slots(), [&](int first, int end) {
              double sum = 0;
              for (int i = first; i < end; ++i) {
                const int s = pattern_.starts[i];
                const double product = sparseDot(pattern_.starts[i + 1] - s, &values_[s],
                                                 &pattern_.columns[s], now_.data());
                before_[i] = inverse * product - back * before_[i];
                sum += before_[i] * now_[i];
              }
              return std::array{sum};
            })[0];
    axpy(now_.size(), -alpha * inverse, now_.data(), before_.data());
    now_.swap(before_);
    lastBeta_ = std::exchange(beta, norm(now_));
    if (!std::isfinite(beta)) throw Breakdown("the slack has overflowed");
  }

  double alpha = 0, beta = 0;

 private:
  const SymmetricPattern& pattern_;
  std::span<const double> values_;
  std::vector<double> now_, before_;
  double lastBeta_ = 1;
};

// The lowest eigenvalues of a tridiagonal matrix, with its eigenvectors.
std::vector<double> lowest(std::vector<double> alphas, std::vector<double> betas, int count,
                           std::vector<double>& vectors) {
  const int n = static_cast<int>(alphas.size()), one = 1;
  const double unused = 0, accuracy = 2 * std::numeric_limits<double>::min();
  std::vector<double> values(n), work(5 * alphas.size());
  std::vector<int> integers(5 * alphas.size()), failures(n);
  vectors.resize(alphas.size() * count);
  int found = 0, info = 0;
  dstevx_("V", "I", &n, alphas.data(), betas.data(), &unused, &unused, &one, &count, &accuracy,
          &found, values.data(), vectors.data(), &n, work.data(), integers.data(), failures.data(),
          &info, 1, 1);
  if (found < 1) throw Breakdown("the slack's eigenvalues were not found");
  values.resize(found);
  return values;
}

}  // namespace

// While the tridiagonal matrix is definite, the start's weight on eigenvalues up to 0 is at most
// 1 / Σ pⱼ(0)², where pⱼ are the Lanczos polynomials (the Chebyshev–Markov–Stieltjes inequality).
// And |pⱼ₊₁(0) / pⱼ(0)| is that matrix's pivot over βⱼ.
LowSpectrum lowSpectrum(const SymmetricPattern& pattern, std::span<const double> values,
                        int leastSteps, int mostSteps, int mostVectors) {
  const InPhase phase(Phase::Lanczos);
  const size_t n = pattern.order();
  const double rounding = 1e-30 * largestMagnitude(values);
  LowSpectrum found;
  std::vector<double> alphas, betas;
  Recurrence lanczos(pattern, values);
  for (double pivot = 1, polynomial = 1, sum = 1; found.steps < mostSteps;) {
    if (found.steps % 16 == 0) checkLimits();
    const double beside = found.steps > 0 ? lanczos.beta : 0;
    lanczos.step();
    ++found.steps;
    alphas.push_back(lanczos.alpha);
    betas.push_back(lanczos.beta);
    if (found.sign == LowSpectrum::Undecided) {
      pivot = lanczos.alpha - beside * beside / pivot;
      polynomial *= pivot / lanczos.beta;
      sum += polynomial * polynomial;
      if (!(pivot > 0)) {
        found.sign = LowSpectrum::Indefinite;
        const double wanted = std::max<double>(leastSteps, kFurtherSteps * found.steps);
        mostSteps = static_cast<int>(std::min<double>(mostSteps, wanted));
      } else if (sum * kUnlikelyWeight > n) {
        found.sign = LowSpectrum::Definite;
        break;
      }
    }
    if (lanczos.beta <= rounding) break;
  }

  std::vector<double> weights;
  found.values = lowest(alphas, betas, std::clamp(mostVectors, 1, found.steps), weights);
  const auto negative = std::ranges::count_if(found.values, [](double value) { return value < 0; });
  const size_t count = std::min<size_t>(negative, mostVectors);
  found.vectors.resize(count * n);
  Recurrence again(pattern, values);
  for (int step = 0; count > 0 && step < found.steps; ++step) {
    if (step % 16 == 0) checkLimits();
    if (step > 0) again.step();
    for (size_t k = 0; k < count; ++k)
      axpy(n, weights[k * found.steps + step] / again.beta, again.vector().data(),
           &found.vectors[k * n]);
  }
  return found;
}

}  // namespace conewalk
