#include "engines/newton.h"

#include "linalg/dense.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

// Conjugate gradients stop at this share of the gradient.
constexpr double kForcing = 0.1;
constexpr double kFirstDamping = 1e-3, kLeastDamping = 1e-10, kDampingChange = 4;
// A step is taken if the slope at its end is under this share of the descent at its start. Slopes
// keep their digits where differences of the function's values have none left.
constexpr double kOvershoot = 0.7;
constexpr int kTrials = 8;

}  // namespace

Newton::Newton(const ScaledProblem& problem, NormalEquations& equations, SplitPoint& point)
    : problem_(problem),
      equations_(equations),
      at_(point),
      derivatives_(problem.blocks.begin(), problem.blocks.end()),
      multiplier_(point.x),
      nearest_(problem.length()),
      gradient_(problem.constraints()),
      in_(problem.length()),
      out_(problem.length()),
      damping_(kFirstDamping) {
  evaluate();
}

Newton::Effort Newton::recentre(double penalty) {
  const InPhase phase(Phase::Newton);
  multiplier_ = at_.x;
  at_.penalty = penalty;
  evaluate();
  return std::exchange(effort_, {});
}

void Newton::evaluate() {
  const int n = static_cast<int>(problem_.length()), m = static_cast<int>(problem_.constraints());
  const double sigma = at_.penalty, nanoseconds = problem_.passNanoseconds();
  checkLimits();
  forRanges(n, nanoseconds, [&](int first, int end) {
    for (int j = first; j < end; ++j)
      at_.w[j] = multiplier_[j] + sigma * (problem_.columns.times(j, at_.y.data()) - problem_.c[j]);
  });
  if (!(dot(at_.w, at_.w) < 1e200)) throw Breakdown("the iterates grew without bound");
  at_.rank = sumOverBlocks(problem_, [&](int k, size_t first) {
    return derivatives_[k].project(&at_.w[first], &nearest_[first]);
  });
  for (int j = 0; j < n; ++j) {
    at_.x[j] = nearest_[j] / (1 + sigma * problem_.curvatures[j]);
    at_.s[j] = (at_.x[j] - at_.w[j]) / sigma;
    at_.g[j] = at_.x[j] - multiplier_[j];
  }
  forRanges(m, nanoseconds, [&](int first, int end) {
    for (int i = first; i < end; ++i)
      gradient_[i] = problem_.rows.times(i, at_.x.data()) - problem_.b[i];
  });
  ++effort_.projections;
}

void Newton::multiplyHessian(const std::vector<double>& d, double shift, std::vector<double>& out) {
  const int n = static_cast<int>(problem_.length()), m = static_cast<int>(problem_.constraints());
  forRanges(n, problem_.passNanoseconds(), [&](int first, int end) {
    for (int j = first; j < end; ++j)
      in_[j] = problem_.columns.times(j, d.data()) / (1 + at_.penalty * problem_.curvatures[j]);
  });
  sumOverBlocks(problem_, [&](int k, size_t first) {
    derivatives_[k].apply(&in_[first], &out_[first]);
    return 0;
  });
  forRanges(m, problem_.passNanoseconds(), [&](int first, int end) {
    for (int i = first; i < end; ++i) out[i] = problem_.rows.times(i, out_.data()) + shift * d[i];
  });
  ++effort_.products;
  for (const auto& derivative : derivatives_) effort_.flops += derivative.flops();
}

// The Hessian with V's diagonal for V has the pattern of A Aᵀ.
void Newton::factorPreconditioner(double shift) {
  sumOverBlocks(problem_, [&](int k, size_t first) {
    derivatives_[k].diagonal(&out_[first]);
    return 0;
  });
  SparseRows columns = problem_.columns;
  for (int j = 0; j < columns.rows(); ++j)
    scale(columns.starts[j + 1] - columns.starts[j],
          std::sqrt(std::max(0.0, out_[j]) / (1 + at_.penalty * problem_.curvatures[j])),
          columns.values.data() + columns.starts[j]);
  equations_.factor(columns, shift);
  effort_.flops += equations_.flops();
}

// σ times Newton's direction, by preconditioned conjugate gradients.
std::vector<double> Newton::direction(int mostProducts) {
  factorPreconditioner(damping_);
  const size_t m = gradient_.size();
  std::vector<double> d(m), residual(m), z(m), search(m), product(m);
  axpy(-1.0, gradient_, residual);
  const double aim = kForcing * norm(gradient_);
  double before = INFINITY;
  for (int count = 0; count < mostProducts && norm(residual) > aim; ++count) {
    checkLimits();
    equations_.solve(z = residual);
    const double size = dot(residual, z);
    addScaled(m, z.data(), size / std::exchange(before, size), search.data(), search.data());
    multiplyHessian(search, damping_, product);
    const double curvature = dot(search, product);
    if (!(curvature > 0 && size > 0)) break;
    axpy(size / curvature, search, d);
    axpy(-size / curvature, product, residual);
  }
  return d;
}

Newton::Effort Newton::step(int mostProducts) {
  const InPhase phase(Phase::Newton);
  const std::vector<double> d = direction(mostProducts), from = at_.y;
  const double descent = -dot(gradient_, d);
  double length = 1;
  for (int trial = 0; descent > 0 && trial < kTrials; ++trial) {
    addScaled(d.size(), from.data(), length / at_.penalty, d.data(), at_.y.data());
    evaluate();
    const double slope = dot(gradient_, d);
    if (slope <= kOvershoot * descent) break;
    length *= std::max(0.2, descent / (descent + slope));
  }
  // A step that had to be cut shows that the next should be shorter too.
  damping_ = std::clamp(damping_ / (kDampingChange * length), kLeastDamping, kFirstDamping);
  return std::exchange(effort_, {});
}

}  // namespace conewalk
