// The factor's measures, and the changes to its rank.

#include "engines/factor.h"

#include <numeric>

#include "linalg/dense.h"

namespace conewalk {
namespace {

int padded(int rank) { return (rank + kLine - 1) / kLine * kLine; }

}  // namespace

Adjoint::Adjoint(const FactorData& data) : starts(data.pattern.starts.size() + 1) {
  const SymmetricPattern& pattern = data.pattern;
  const auto forEachEntry = [&](auto visit) {
    for (int c = 0; c < std::ssize(data.b); ++c)
      for (int e = data.starts[c]; e < data.starts[c + 1]; ++e) {
        const int slot = data.slots[e], across = pattern.mirror[slot];
        visit(pattern.columns[across], slot, c, e);
        if (across != slot) visit(pattern.columns[slot], across, c, e);
      }
  };
  forEachEntry([&](int row, int, int, int) { ++starts[row + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  slots.resize(starts.back());
  constraints.resize(slots.size());
  values.resize(slots.size());
  forEachEntry([&](int row, int slot, int c, int e) {
    const int k = starts[row + 1]++;
    slots[k] = slot;
    constraints[k] = c;
    values[k] = data.values[e];
  });
}

Factor::Factor(FactorData data, std::span<const double> R, int rank, std::span<const double> y)
    : data_(std::move(data)),
      rank_(rank),
      width_(padded(rank)),
      weighted_(data_.values),
      adjoint_(data_),
      y_(y.begin(), y.end()),
      estimates_(y_),
      rowMultipliers_(order()),
      residuals_(y.size()),
      S_(data_.C),
      X_(S_.size()),
      hasSpheres_(!isZero(data_.lengths.size(), data_.lengths.data())) {
  for (size_t e = 0; e < weighted_.size(); ++e)
    if (data_.pattern.mirror[data_.slots[e]] != data_.slots[e]) weighted_[e] *= 2;
  const Tall own = view(R_);
  for (int i = 0; i < order(); ++i) std::copy_n(&R[static_cast<size_t>(i) * rank], rank, own[i]);
  normalise(own);
}

Tall Factor::view(Buffer<double>& buffer) {
  const size_t size = static_cast<size_t>(order()) * width_;
  if (buffer.size() != size) buffer = Buffer<double>(size);
  return {buffer.data(), width_};
}

void Factor::normalise(Tall R) {
  forRanges(order(), passNanoseconds(),
            [&](int first, int end) { normaliseRows(data_.lengths.data(), R, first, end); });
}

void Factor::read(double* R) const {
  for (size_t i = 0; i < data_.lengths.size(); ++i)
    std::copy_n(&R_[i * width_], rank_, R + i * rank_);
}

double Factor::innerWithSlack(const std::vector<double>& U) const {
  const SymmetricPattern& pattern = data_.pattern;
  return sumOverRanges<1>(order(), 0.5 * pattern.slots(), [&](int first, int end) {
    double sum = 0;
    for (int i = first; i < end; ++i) {
      const int s = pattern.diagonal[i];
      sum += 2 * dot(pattern.starts[i + 1] - s, &S_[s], &U[s]) - S_[s] * U[s];
    }
    return std::array{sum};
  })[0];
}

std::array<double, 2> Factor::findGradient(Tall U) {
  const SymmetricPattern& pattern = data_.pattern;
  const Tall R = view(R_), G = view(G_);
  addScaled(y_.size(), y_.data(), -penalty_, residuals_.data(), estimates_.data());
  return sumOverRanges<2>(order(), 2 * productNanoseconds(), [&](int first, int end) {
    const int from = pattern.starts[first];
    std::copy(data_.C.begin() + from, data_.C.begin() + pattern.starts[end], S_.begin() + from);
    for (int k = adjoint_.starts[first]; k < adjoint_.starts[end]; ++k)
      S_[adjoint_.slots[k]] -= adjoint_.values[k] * estimates_[adjoint_.constraints[k]];
    multiplyRows(pattern, S_.data(), R, G, first, end);
    const auto sums =
        projectRows(data_.lengths.data(), R, G, U, rowMultipliers_.data(), first, end);
    for (int i = first; i < end; ++i) S_[pattern.diagonal[i]] -= rowMultipliers_[i];
    return sums;
  });
}

FactorMeasures Factor::measure(double penalty) {
  const Tall R = view(R_);
  double given = 0;
  penalty_ = penalty;
  if (constraints() > 0)
    forRanges(order(), productNanoseconds(),
              [&](int first, int end) { sampleRows(data_.pattern, R, X_.data(), first, end); });
  for (int c = 0; c < constraints(); ++c) {
    residuals_[c] = apply(c, X_) - data_.b[c];
    given += std::pow(residuals_[c] * data_.units[c], 2);
  }
  const auto [squares, product] = findGradient(R);
  double gain = dot(estimates_, data_.b);
  for (int i = 0; i < order(); ++i)
    gain += rowMultipliers_[i] * data_.lengths[i] * data_.lengths[i];
  const double cost = gain + product + dot(estimates_, residuals_);
  return {cost,          gain,        norm(residuals_), sqrt(given),
          sqrt(squares), dot(R_, R_), product,          norm(estimates_) + norm(rowMultipliers_)};
}

std::vector<double> Factor::rotate() {
  const Matrix<double> Rt(view(R_).data, width_, order()), next(view(G_).data, width_, order());
  const SquareMatrix<double> products(width_), V(rank_), turn(width_);
  gram(Rt, Form::Plain, products);
  // Negated, so that the largest come first.
  for (int j = 0; j < rank_; ++j)
    for (int i = j; i < rank_; ++i) V(i, j) = -products(i, j);
  std::vector<double> sizes(rank_);
  eigendecompose(V, sizes.data());
  for (int j = 0; j < rank_; ++j) std::copy_n(V.column(j), rank_, turn.column(j));
  multiply<double>(turn, Form::Transposed, Rt, Form::Plain, next);
  std::swap(R_, G_);
  for (double& size : sizes) size = sqrt(std::max(-size, 0.0));
  return sizes;
}

double Factor::leastRitzValue(std::span<const double> sizes, int count) {
  const Matrix<double> Rt(view(R_).data, width_, order()), Gt(view(G_).data, width_, order());
  const SquareMatrix<double> products(width_), projected(count);
  multiply<double>(Rt, Form::Plain, Gt, Form::Transposed, products);
  for (int j = 0; j < count; ++j)
    for (int i = j; i < count; ++i) projected(i, j) = products(i, j) / (sizes[i] * sizes[j]);
  std::vector<double> values(count);
  eigenvalues(projected, values.data());
  return values[0];
}

// Along X + t v vᵀ the Lagrangian changes by t vᵀSv + t² curvature / 2, roughly.
double Factor::stepAlong(std::span<const double> v) {
  const SymmetricPattern& pattern = data_.pattern;
  double slope = 0, curvature = 0;
  for (int i = 0; i < order(); ++i) {
    for (int s = pattern.starts[i]; s < pattern.starts[i + 1]; ++s) {
      X_[s] = v[i] * v[pattern.columns[s]];
      slope += X_[s] * S_[s];
    }
    if (data_.lengths[i] > 0)
      curvature += abs(S_[pattern.diagonal[i]]) * std::pow(v[i] * v[i] / data_.lengths[i], 2);
  }
  for (int c = 0; c < constraints(); ++c) curvature += penalty_ * std::pow(apply(c, X_), 2);
  return std::max(-slope, 0.0) / curvature;
}

void Factor::reshape(int kept, std::span<const double> columns) {
  const size_t n = order();
  const int added = static_cast<int>(columns.size() / n);
  for (Buffer<double>* spare : {&G_, &direction_, &preconditioned_, &inverseM_}) *spare = {};
  const Tall before = view(R_);
  const Buffer<double> old = std::move(R_);
  rank_ = kept + added;
  width_ = padded(rank_);
  const Tall R = view(R_);
  for (int i = 0; i < order(); ++i) {
    std::copy_n(before[i], kept, R[i]);
    for (int k = 0; k < added; ++k) R[i][kept + k] = columns[k * n + i];
  }
  normalise(R);
}

}  // namespace conewalk
