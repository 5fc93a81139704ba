#include "engines/splitting.h"

#include "engines/projection.h"
#include "engines/ranges.h"
#include "linalg/dense.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

// A mixed point is given up if its residual is this many times that of the point before.
constexpr double kSafeguard = 2;

}  // namespace

Splitting::Splitting(const Problem& problem, std::span<const double> constraintUnits,
                     std::span<const double> rowUnits)
    : problem_(problem, constraintUnits, rowUnits),
      equations_(problem.constraints(), problem_.columns),
      anderson_(length()) {
  for (auto* numbers : {&at_.w, &at_.x, &at_.s, &at_.g}) numbers->resize(length());
  for (auto* numbers : {&at_.y, &change_}) numbers->resize(constraints());
}

void Splitting::start(const double* X, const double* y, const double* Y, double penalty) {
  equations_.factor(problem_.columns);
  newton_.reset();
  for (size_t j = 0; j < length(); ++j) {
    at_.x[j] = X[j] / problem_.primalScales[j];
    at_.s[j] = Y[j] / problem_.dualScales[j];
  }
  for (size_t i = 0; i < constraints(); ++i) at_.y[i] = y[i] / problem_.rowScales[i];
  setPenalty(penalty);
}

Newton& Splitting::newton() {
  if (!newton_) newton_ = std::make_unique<Newton>(problem_, equations_, at_);
  return *newton_;
}

void Splitting::setPenalty(double penalty) {
  if (newton_) equations_.factor(problem_.columns);
  newton_.reset();
  at_.penalty = penalty;
  addScaled(length(), at_.x.data(), -penalty, at_.s.data(), at_.w.data());
  markedX_ = at_.x;
  markedS_ = at_.s;
  anderson_.forget();
  evaluate();
}

void Splitting::evaluate() {
  const int n = static_cast<int>(length()), m = static_cast<int>(constraints());
  if (!(dot(at_.w, at_.w) < 1e200)) throw Breakdown("the iterates grew without bound");
  at_.rank = sumOverBlocks(problem_, [&](int k, size_t first) {
    return project(problem_.blocks[k], &at_.w[first], &at_.x[first]);
  });

  // Solving for the change in y keeps the solve's errors as small as that change.
  const double sigma = at_.penalty, passNanoseconds = problem_.passNanoseconds();
  forRanges(n, passNanoseconds, [&](int first, int end) {
    for (int j = first; j < end; ++j) {
      if (problem_.curvatures[j] > 0) at_.x[j] /= 1 + sigma * problem_.curvatures[j];
      at_.s[j] = (at_.x[j] - at_.w[j]) / sigma;
      at_.g[j] =
          at_.x[j] + sigma * (problem_.columns.times(j, at_.y.data()) + at_.s[j] - problem_.c[j]);
    }
  });
  forRanges(m, passNanoseconds, [&](int first, int end) {
    for (int i = first; i < end; ++i)
      change_[i] = problem_.b[i] - problem_.rows.times(i, at_.g.data());
  });
  equations_.solve(change_);
  axpy(1 / sigma, change_, at_.y);
  forRanges(n, passNanoseconds, [&](int first, int end) {
    for (int j = first; j < end; ++j)
      at_.g[j] = sigma * (problem_.columns.times(j, at_.y.data()) + at_.s[j] - problem_.c[j]);
  });
}

void Splitting::iterate(int steps, bool accelerates) {
  const InPhase phase(Phase::Splitting);
  if (newton_) setPenalty(at_.penalty);
  for (int step = 0; step < steps; ++step) {
    checkLimits();
    const double before = norm(at_.g);
    if (!accelerates) anderson_.forget();
    const bool isMixed = anderson_.advance(at_.w, at_.g);
    evaluate();
    if (!isMixed || norm(at_.g) <= kSafeguard * before) continue;
    at_.w = anderson_.lastImage();
    anderson_.forget();
    evaluate();
  }
}

std::vector<std::pair<const char*, double>> Splitting::measure() {
  const auto square = [](double value) { return value * value; };
  double primal = 0, givenPrimal = 0, primalDrift = 0;
  for (int i = 0; i < std::ssize(problem_.b); ++i) {
    const double residual = problem_.rows.times(i, at_.x.data()) - problem_.b[i];
    primal += square(residual / problem_.rowScales[i]);
    givenPrimal += square(residual * problem_.givenConstraintUnits[i]);
    primalDrift += residual * at_.y[i];
  }
  double dual = 0, givenDual = 0, curved = 0, movedX = 0, movedS = 0;
  for (size_t j = 0; j < length(); ++j) {
    dual += square(at_.g[j] * problem_.ownUnits[j]);
    givenDual += square(at_.g[j] * problem_.givenUnits[j]);
    curved += problem_.curvatures[j] * square(at_.x[j]) / 2;
    movedX += square(at_.x[j] - markedX_[j]);
    movedS += square(at_.s[j] - markedS_[j]);
  }
  return {{"primalValue", dot(problem_.c, at_.x) + curved},
          {"dualValue", dot(problem_.b, at_.y) - curved},
          {"primalResidual", sqrt(primal)},
          {"givenPrimalResidual", sqrt(givenPrimal)},
          {"dualResidual", sqrt(dual) / at_.penalty},
          {"givenDualResidual", sqrt(givenDual) / at_.penalty},
          {"drift", std::max(abs(primalDrift), abs(dot(at_.g, at_.x)) / at_.penalty)},
          {"sizeX", norm(at_.x)},
          {"sizeY", norm(at_.s)},
          {"multipliers", norm(at_.y)},
          {"movedX", sqrt(movedX)},
          {"movedY", sqrt(movedS)},
          {"rank", at_.rank}};
}

void Splitting::read(double* X, double* y, double* Y) const {
  for (size_t j = 0; j < length(); ++j) {
    X[j] = at_.x[j] * problem_.primalScales[j];
    Y[j] = at_.s[j] * problem_.dualScales[j];
  }
  for (size_t i = 0; i < constraints(); ++i) y[i] = at_.y[i] * problem_.rowScales[i];
}

}  // namespace conewalk
