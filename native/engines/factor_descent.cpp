// Preconditioned conjugate gradients on the augmented Lagrangian. That is a quartic along a line,
// so each step has the best length, and no difference of nearly equal values is ever taken.

#include "engines/factor.h"
#include "linalg/dense.h"
#include "linalg/profile.h"

namespace conewalk {
namespace {

// Keeps the preconditioner definite in a row where everything vanishes, as a share of its mean.
constexpr double kLeastDiagonal = 1e-6;
// A step is at most this many times as long as the factor, so that nothing overflows at once.
constexpr double kLongestStep = 10;
constexpr double kHugeSquare = 1e60;
constexpr int kMostHalvings = 30;

// The first local minimum of c₁α + c₂α² + c₃α³ + c₄α⁴ for c₁ < 0, or else `longest`.
double leastOfQuartic(const std::array<double, 4>& c, double longest) {
  const auto slope = [&](double a) {
    return c[0] + a * (2 * c[1] + a * (3 * c[2] + a * 4 * c[3]));
  };
  double low = 0, high = 1e-12 * longest;
  if (c[1] > 0) high = std::min(high, -c[0] / c[1]);
  while (high > 0 && high < longest && slope(high) < 0) high = std::min(longest, 2 * (low = high));
  for (int k = 0; k < 40; ++k) (slope((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
  return high;
}

}  // namespace

// The Hessian's diagonal, without the products of different entries of one constraint.
void Factor::setPreconditioner() {
  const SymmetricPattern& pattern = data_.pattern;
  const Tall squares = view(preconditioned_), M = view(inverseM_);
  std::vector<double>& weights = linear_;
  weights.assign(pattern.slots(), 0);
  for (size_t k = 0; k < adjoint_.slots.size(); ++k)
    weights[adjoint_.slots[k]] += 2 * penalty_ * adjoint_.values[k] * adjoint_.values[k];
  for (size_t k = 0; k < R_.size(); ++k) squares.data[k] = R_[k] * R_[k];
  const double least = kLeastDiagonal * norm(S_) / sqrt(order()) + 1e-100;
  forRanges(order(), productNanoseconds(), [&](int first, int end) {
    multiplyRows(pattern, weights.data(), squares, M, first, end);
  });
  std::vector<double> sizes(width_);
  stiffness_.assign(width_, 0);
  addSquares(view(R_), order(), sizes.data());
  for (int i = 0; i < order(); ++i)
    for (int k = 0; k < rank_; ++k)
      if (sizes[k] > 0) stiffness_[k] += squares[i][k] / sizes[k] * M[i][k] / sizes[k];
  forRanges(order(), passNanoseconds(), [&](int first, int end) {
    for (int i = first; i < end; ++i) {
      const double* row = &S_[pattern.starts[i]];
      const double base = least + sqrt(dot(pattern.starts[i + 1] - pattern.starts[i], row, row));
      for (int k = 0; k < width_; ++k) M[i][k] = 1 / (base + M[i][k]);
    }
  });
}

// S nearly vanishes within the span of R, where a short column is therefore far softer than the
// diagonal says. This adds to Z a step within that span, and returns its product with G.
double Factor::preconditionSpan() {
  const Matrix<double> Rt(R_.data(), width_, order()), Gt(G_.data(), width_, order());
  const SquareMatrix<double> K(width_), W(width_);
  std::vector<double> sizes(width_), curvatures(width_);
  multiply<double>(Gt, Form::Plain, Rt, Form::Transposed, K);
  addSquares(view(R_), order(), sizes.data());
  for (int k = 0; k < rank_; ++k)
    curvatures[k] = stiffness_[k] * sizes[k] + abs(K(k, k)) / sizes[k];
  double energy = 0;
  for (int l = 0; l < rank_; ++l)
    for (int k = 0; k < rank_; ++k) {
      const double weight = K(k, l) / (sizes[l] * (curvatures[k] + curvatures[l]) + abs(K(k, l)));
      if (!std::isfinite(weight)) continue;
      W(k, l) = weight;
      energy += weight * K(k, l);
    }
  multiply<double>(W, Rt, Matrix<double>(preconditioned_.data(), width_, order()), true);
  return energy;
}

// For X + α `linear_` + α² `square`. It leaves A of the two in `firstOrder_` and `secondOrder_`.
double Factor::bestLength(const std::vector<double>& square, double slope, double longest) {
  const auto [first2, cross, second2] =
      sumOverRanges<3>(constraints(), 3.0 * weighted_.size(), [&](int first, int end) {
        std::array<double, 3> sums{};
        for (int c = first; c < end; ++c) {
          const double a = firstOrder_[c] = apply(c, linear_),
                       b = secondOrder_[c] = apply(c, square);
          sums = {sums[0] + a * a, sums[1] + a * b, sums[2] + b * b};
        }
        return sums;
      });
  return leastOfQuartic({slope, innerWithSlack(square) + penalty_ / 2 * first2, penalty_ * cross,
                         penalty_ / 2 * second2},
                        longest);
}

// Each search gives the step's length, and brings the residuals up to date with it.
double Factor::searchLine(double slope, double longest) {
  const double alpha = bestLength(square_, slope, longest);
  axpy(alpha, firstOrder_, residuals_);
  axpy(alpha * alpha, secondOrder_, residuals_);
  return alpha;
}

// Going back to its sphere shortens row i by the factor 1 / √(1 + α² turnᵢ). The quartic has the
// second order of that, so its best length is tried on the true change in X.
double Factor::searchSpheres(double slope, double longest) {
  const SymmetricPattern& pattern = data_.pattern;
  const auto forEachSlot = [&](auto visit) {
    forRanges(order(), 1.0 * pattern.slots(), [&](int first, int end) {
      for (int i = first; i < end; ++i)
        for (int s = pattern.diagonal[i]; s < pattern.starts[i + 1]; ++s)
          visit(s, i, pattern.columns[s]);
    });
  };
  std::vector<double> turns(order()), losses(order());
  for (int i = 0; i < order(); ++i)
    if (data_.lengths[i] > 0)
      turns[i] = square_[pattern.diagonal[i]] / std::pow(data_.lengths[i], 2);
  forEachSlot(
      [&](int s, int i, int j) { change_[s] = square_[s] - (turns[i] + turns[j]) / 2 * X_[s]; });
  double alpha = bestLength(change_, slope, longest);
  for (int halvings = 0; halvings < kMostHalvings; ++halvings, alpha /= 2) {
    for (int i = 0; i < order(); ++i) {
      const double turn = alpha * alpha * turns[i], root = sqrt(1 + turn);
      losses[i] = turn / (root * (1 + root));
    }
    forEachSlot([&](int s, int i, int j) {
      const double loss = losses[i] + losses[j] - losses[i] * losses[j];
      change_[s] = (1 - loss) * alpha * (linear_[s] + alpha * square_[s]) - loss * X_[s];
    });
    for (int c = 0; c < constraints(); ++c) firstOrder_[c] = apply(c, change_);
    // The term in α is known to more digits than its sum over the slots has.
    const double rounding = innerWithSlack(linear_) - slope;
    if (innerWithSlack(change_) - alpha * rounding + penalty_ / 2 * dot(firstOrder_, firstOrder_) >
        0.1 * alpha * slope)
      continue;
    axpy(1.0, change_, X_);
    axpy(1.0, firstOrder_, residuals_);
    return alpha;
  }
  return 0;
}

int Factor::descend(int mostSteps, double least, double perResidual) {
  const InPhase phase(Phase::Descent);
  setPreconditioner();
  for (auto* slots : {&square_, &change_}) slots->resize(S_.size());
  for (auto* values : {&firstOrder_, &secondOrder_}) values->resize(y_.size());
  const Tall R = view(R_), G = view(G_), M = view(inverseM_), Z = view(preconditioned_),
             D = view(direction_);
  const double* lengths = data_.lengths.data();
  if (hasSpheres_)
    forRanges(order(), productNanoseconds(),
              [&](int first, int end) { sampleRows(data_.pattern, R, X_.data(), first, end); });
  clear(direction_);
  const double size = norm(R_);
  double before = INFINITY, overlap = 0;
  for (int steps = 1;; ++steps) {
    checkLimits();
    double energy = sumOverRanges<1>(order(), 2 * passNanoseconds(), [&](int first, int end) {
      return std::array{preconditionRows(lengths, R, M, G, Z, first, end)};
    })[0];
    energy += preconditionSpan();
    if (!(energy > 0)) return steps;
    const auto turn = [&](double beta) {
      return sumOverRanges<2>(order(), 2 * passNanoseconds(), [&](int first, int end) {
        addScaled<double>(R[end] - R[first], Z[first], beta, D[first], D[first]);
        return projectRows(lengths, R, D, G, nullptr, first, end);
      });
    };
    // Polak and Ribière's rule. D points uphill, and the steps along it are negative.
    auto direction = turn(std::max(0.0, (energy - overlap) / before));
    if (!(direction[1] > 0.1 * energy)) direction = turn(0);
    forRanges(order(), productNanoseconds(), [&](int first, int end) {
      sampleStep(data_.pattern, R, D, linear_.data(), square_.data(), first, end);
    });
    const double slope = -2 * direction[1], longest = kLongestStep * size / sqrt(direction[0]);
    const double alpha = hasSpheres_ ? searchSpheres(slope, longest) : searchLine(slope, longest);
    if (!(alpha > 0 && alpha < INFINITY)) return steps;
    axpy(-alpha, direction_, R_);
    if (hasSpheres_) normalise(R);
    const auto [squares, product] = findGradient(Z);
    if (!(squares < kHugeSquare && dot(R_, R_) < kHugeSquare))
      throw Breakdown("the iterates grew without bound");
    const bool isSmall = sqrt(squares) <= std::max(least, perResidual * norm(residuals_));
    if (isSmall || steps == mostSteps) return steps;
    before = energy;
    overlap = product;
  }
}

}  // namespace conewalk
