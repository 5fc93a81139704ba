#include "engines/splitting.h"

#include <numbers>

#include "engines/projection.h"
#include "engines/ranges.h"
#include "linalg/dense.h"

namespace conewalk {
namespace {

constexpr int kScalingPasses = 8;
// Nothing resists a free x, so it may move this many times as readily as the others.
constexpr double kFreeScale = 30;
// A mixed point is given up if its residual is this many times that of the point before.
constexpr double kSafeguard = 2;

std::vector<size_t> offsetsOf(const std::vector<Block>& blocks) {
  std::vector<size_t> offsets{0};
  for (const Block& block : blocks) offsets.push_back(offsets.back() + block.packedLength());
  if (offsets.back() > INT32_MAX)
    throw std::runtime_error("out of memory: the blocks are too large");
  return offsets;
}

// Calls visit(index, i, j) for each stored entry, with the rows of all blocks in one sequence.
template <class Visit>
void forEachEntry(const std::vector<Block>& blocks, Visit visit) {
  size_t index = 0, first = 0;
  for (const Block& block : blocks) {
    for (int j = 0; j < block.order; ++j)
      for (int i = block.firstRow(j); i < block.endRow(j); ++i)
        visit(index++, first + i, first + j);
    first += block.order;
  }
}

}  // namespace

Splitting::Splitting(const Problem& problem, std::span<const double> constraintUnits,
                     std::span<const double> rowUnits)
    : blocks_(problem.blocks),
      offsets_(offsetsOf(blocks_)),
      columns_(scaledColumns(problem)),
      rows_(columns_.transposed(problem.constraints())),
      equations_(problem.constraints(), columns_),
      anderson_(length()) {
  for (auto* numbers : {&w_, &x_, &s_, &g_, &givenUnits_}) numbers->resize(length());
  for (auto* numbers : {&y_, &change_, &givenConstraintUnits_}) numbers->resize(constraints());
  forEachEntry(blocks_, [&](size_t index, size_t i, size_t j) {
    givenUnits_[index] = ownUnits_[index] * rowUnits[i] * rowUnits[j];
  });
  for (size_t i = 0; i < constraints(); ++i)
    givenConstraintUnits_[i] = constraintUnits[i] / rowScales_[i];
}

// Ruiz's iteration, with one factor for each cone. The rows end with length 1.
SparseRows Splitting::scaledColumns(const Problem& problem) {
  const size_t n = offsets_.back();
  const int m = problem.constraints();
  SparseRows A;
  c_.resize(n);
  for (size_t e = 0; e < problem.value.size(); ++e) {
    const int k = problem.block[e], i = problem.column[e], j = problem.row[e];
    const int index = static_cast<int>(offsets_[k] + blocks_[k].packedPosition(i, j));
    const double value = problem.value.get<double>(e) * (i == j ? 1 : std::numbers::sqrt2);
    A.starts.resize(std::max(problem.matrix[e], 1), static_cast<int>(A.values.size()));
    if (problem.matrix[e] == 0) {
      c_[index] = value;
      continue;
    }
    A.columns.push_back(index);
    A.values.push_back(value);
  }
  A.starts.resize(m + 1, static_cast<int>(A.values.size()));

  std::vector<double> scales(n, 1.0), largest(n);
  const auto scaleRows = [&](auto sizeOf) {
    for (int i = 0; i < m; ++i) {
      double size = 0;
      for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
        size = sizeOf(size, abs(A.values[e]) * scales[A.columns[e]]);
      rowScales_[i] = size > 0 ? 1 / size : 1;
    }
  };
  rowScales_.resize(m);
  for (int pass = 0; pass < kScalingPasses; ++pass) {
    scaleRows([](double size, double value) { return std::max(size, value); });
    clear(largest);
    for (int i = 0; i < m; ++i)
      for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
        largest[A.columns[e]] = std::max(largest[A.columns[e]], abs(A.values[e]) * rowScales_[i]);
    for (size_t k = 0; k < blocks_.size(); ++k) {
      const auto first = largest.begin() + offsets_[k], end = largest.begin() + offsets_[k + 1];
      if (!isSeparable(blocks_[k])) std::fill(first, end, *std::max_element(first, end));
    }
    for (size_t j = 0; j < n; ++j)
      if (largest[j] > 0) scales[j] /= sqrt(largest[j] * scales[j]);
  }
  curvatures_.resize(n);
  for (size_t k = 0; k < blocks_.size(); ++k) {
    const bool isLoose = isFree(blocks_[k]), isCurved = isObjective(blocks_[k]);
    for (size_t j = offsets_[k]; j < offsets_[k + 1]; ++j) {
      if (isLoose) scales[j] *= kFreeScale;
      if (isCurved) curvatures_[j] = scales[j] * scales[j];
    }
  }
  scaleRows([](double size, double value) { return std::hypot(size, value); });

  for (int i = 0; i < m; ++i) {
    for (int e = A.starts[i]; e < A.starts[i + 1]; ++e)
      A.values[e] *= rowScales_[i] * scales[A.columns[e]];
    b_.push_back(rowScales_[i] * problem.b.get<double>(i));
  }
  for (auto* numbers : {&primalScales_, &dualScales_, &ownUnits_}) numbers->resize(n);
  forEachEntry(blocks_, [&](size_t index, size_t i, size_t j) {
    const double weight = i == j ? 1 : std::numbers::sqrt2 / 2;
    c_[index] *= scales[index];
    primalScales_[index] = weight * scales[index];
    dualScales_[index] = weight / scales[index];
    ownUnits_[index] = 1 / scales[index];
  });
  return A.transposed(static_cast<int>(n));
}

double Splitting::naturalPenalty() const {
  double cost = 0;
  for (size_t j = 0; j < length(); ++j) cost += std::pow(c_[j] * std::min(1.0, ownUnits_[j]), 2);
  const double penalty = norm(b_) / sqrt(cost);
  return penalty > 0 && penalty < INFINITY ? penalty : 1;
}

void Splitting::start(const double* X, const double* y, const double* Y, double penalty) {
  equations_.factor(columns_);
  for (size_t j = 0; j < length(); ++j) {
    x_[j] = X[j] / primalScales_[j];
    s_[j] = Y[j] / dualScales_[j];
  }
  for (size_t i = 0; i < constraints(); ++i) y_[i] = y[i] / rowScales_[i];
  setPenalty(penalty);
}

void Splitting::setPenalty(double penalty) {
  penalty_ = penalty;
  addScaled(length(), x_.data(), -penalty, s_.data(), w_.data());
  markedX_ = x_;
  markedS_ = s_;
  anderson_.forget();
  evaluate();
}

void Splitting::evaluate() {
  const int n = static_cast<int>(length()), m = static_cast<int>(constraints());
  if (!(dot(w_, w_) < 1e200)) throw Breakdown("the iterates grew without bound");
  double nanoseconds = 0;
  for (const Block& block : blocks_)
    nanoseconds += block.isMatrix ? 0.3 * std::pow(block.order + 8, 3) : 100 + block.order;
  rank_ = static_cast<int>(
      sumOverRanges<1>(static_cast<int>(blocks_.size()), blocks_.size() > 1 ? nanoseconds : 0,
                       [&](int first, int end) {
                         double rank = 0;
                         for (int k = first; k < end; ++k)
                           rank += project(blocks_[k], &w_[offsets_[k]], &x_[offsets_[k]]);
                         return std::array{rank};
                       })[0]);

  // Solving for the change in y keeps the solve's errors as small as that change.
  const double sigma = penalty_, passNanoseconds = 2.0 * n + columns_.values.size();
  forRanges(n, passNanoseconds, [&](int first, int end) {
    for (int j = first; j < end; ++j) {
      if (curvatures_[j] > 0) x_[j] /= 1 + sigma * curvatures_[j];
      s_[j] = (x_[j] - w_[j]) / sigma;
      g_[j] = x_[j] + sigma * (columns_.times(j, y_.data()) + s_[j] - c_[j]);
    }
  });
  forRanges(m, passNanoseconds, [&](int first, int end) {
    for (int i = first; i < end; ++i) change_[i] = b_[i] - rows_.times(i, g_.data());
  });
  equations_.solve(change_);
  axpy(1 / sigma, change_, y_);
  forRanges(n, passNanoseconds, [&](int first, int end) {
    for (int j = first; j < end; ++j)
      g_[j] = sigma * (columns_.times(j, y_.data()) + s_[j] - c_[j]);
  });
}

void Splitting::iterate(int steps, bool accelerates) {
  for (int step = 0; step < steps; ++step) {
    checkLimits();
    const double before = norm(g_);
    if (!accelerates) anderson_.forget();
    const bool isMixed = anderson_.advance(w_, g_);
    evaluate();
    if (!isMixed || norm(g_) <= kSafeguard * before) continue;
    w_ = anderson_.lastImage();
    anderson_.forget();
    evaluate();
  }
}

std::vector<std::pair<const char*, double>> Splitting::measure() {
  const auto square = [](double value) { return value * value; };
  double primal = 0, givenPrimal = 0, primalDrift = 0;
  for (int i = 0; i < std::ssize(b_); ++i) {
    const double residual = rows_.times(i, x_.data()) - b_[i];
    primal += square(residual / rowScales_[i]);
    givenPrimal += square(residual * givenConstraintUnits_[i]);
    primalDrift += residual * y_[i];
  }
  double dual = 0, givenDual = 0, curved = 0, movedX = 0, movedS = 0;
  for (size_t j = 0; j < length(); ++j) {
    dual += square(g_[j] * ownUnits_[j]);
    givenDual += square(g_[j] * givenUnits_[j]);
    curved += curvatures_[j] * square(x_[j]) / 2;
    movedX += square(x_[j] - markedX_[j]);
    movedS += square(s_[j] - markedS_[j]);
  }
  return {{"primalValue", dot(c_, x_) + curved},
          {"dualValue", dot(b_, y_) - curved},
          {"primalResidual", sqrt(primal)},
          {"givenPrimalResidual", sqrt(givenPrimal)},
          {"dualResidual", sqrt(dual) / penalty_},
          {"givenDualResidual", sqrt(givenDual) / penalty_},
          {"drift", std::max(abs(primalDrift), abs(dot(g_, x_)) / penalty_)},
          {"sizeX", norm(x_)},
          {"sizeY", norm(s_)},
          {"multipliers", norm(y_)},
          {"movedX", sqrt(movedX)},
          {"movedY", sqrt(movedS)},
          {"rank", rank_}};
}

void Splitting::read(double* X, double* y, double* Y) const {
  for (size_t j = 0; j < length(); ++j) {
    X[j] = x_[j] * primalScales_[j];
    Y[j] = s_[j] * dualScales_[j];
  }
  for (size_t i = 0; i < constraints(); ++i) y[i] = y_[i] * rowScales_[i];
}

}  // namespace conewalk
