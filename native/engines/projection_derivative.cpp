#include "engines/projection_derivative.h"

#include <numbers>

#include "engines/projection.h"
#include "linalg/dense.h"

namespace conewalk {
namespace {

// The step of a difference quotient, as a share of ‖w‖.
constexpr double kDifference = 1e-7;

// Room for an n × n matrix and two n × r ones.
struct Room {
  Room(int n, int r) {
    static thread_local std::vector<double> numbers;
    numbers.resize(std::max(numbers.size(), static_cast<size_t>(n) * (n + 2 * r)));
    square = {numbers.data(), n};
    one = {square.column(n), n, r};
    other = {one.column(r), n, r};
  }
  Matrix<double> square, one, other;
};

Matrix<double> view(const std::vector<double>& numbers, int n, int first, int count) {
  return {const_cast<double*>(numbers.data()) + static_cast<size_t>(first) * n, n, count};
}

}  // namespace

int ProjectionDerivative::project(const double* w, double* x) {
  w_ = w;
  x_ = x;
  return block_.isMatrix ? projectMatrix(x) : conewalk::project(block_, w, x);
}

int ProjectionDerivative::projectMatrix(double* x) {
  const int n = block_.order;
  vectors_.resize(static_cast<size_t>(n) * n);
  const Matrix<double> Q(vectors_.data(), n);
  std::vector<double> values(n);
  unpackScaled(w_, Q);
  eigendecompose(Q, values.data());
  const int negative = static_cast<int>(std::ranges::upper_bound(values, 0.0) - values.begin());
  isPositive_ = 2 * negative > n;
  first_ = isPositive_ ? negative : 0;
  count_ = isPositive_ ? n - negative : negative;

  weights_.resize(static_cast<size_t>(n) * count_);
  const Room room(n, count_);
  for (int k = 0; k < count_; ++k) {
    const double own = values[first_ + k];
    for (int i = 0; i < n; ++i) {
      const bool isAlike = i >= first_ && i < first_ + count_;
      weights_[static_cast<size_t>(k) * n + i] = isAlike ? 0.5 : own / (own - values[i]);
      room.one(i, k) = own / 2 * Q(i, first_ + k);
    }
  }
  room.square.setZero();
  if (count_ > 0)
    multiply(room.one, Form::Plain, view(vectors_, n, first_, count_), Form::Transposed,
             room.square);
  packShare(
      room.square.data, std::numbers::sqrt2, [&](size_t k) { return w_[k]; }, x);
  return n - negative;
}

template <class Whole>
void ProjectionDerivative::packShare(const double* G, double offDiagonal, Whole whole,
                                     double* out) const {
  const size_t n = block_.order;
  for (size_t j = 0, k = 0; j < n; ++j)
    for (size_t i = j; i < n; ++i, ++k) {
      const double share = (G[j * n + i] + G[i * n + j]) * (i == j ? 1 : offDiagonal);
      out[k] = isPositive_ ? share : whole(k) - share;
    }
}

// For a matrix, V H = Q (Ω ∘ Qᵀ H Q) Qᵀ (Zhao, Sun and Toh, 2010).
void ProjectionDerivative::apply(const double* h, double* out) const {
  const int n = block_.order;
  if (block_.isMatrix) {
    const Room room(n, count_);
    const Matrix<double> Q = view(vectors_, n, 0, n), side = view(vectors_, n, first_, count_);
    if (count_ > 0) {
      unpackScaled(h, room.square);
      mirrorLower(room.square);
      multiply(room.square, side, room.one);
      multiply(Q, Form::Transposed, room.one, Form::Plain, room.other);
      for (size_t k = 0; k < weights_.size(); ++k) room.other.data[k] *= weights_[k];
      multiply(Q, room.other, room.one);
      multiply(room.one, Form::Plain, side, Form::Transposed, room.square);
    } else {
      room.square.setZero();
    }
    return packShare(
        room.square.data, std::numbers::sqrt2, [&](size_t k) { return h[k]; }, out);
  }
  const double step = kDifference * std::sqrt(dot<double>(n, w_, w_) / dot<double>(n, h, h));
  if (isSeparable(block_) || !(step > 0 && step < INFINITY)) {
    diagonal(out);
    for (int i = 0; i < n; ++i) out[i] *= h[i];
    return;
  }
  double* moved = Room(1, n).one.data;
  addScaled<double>(n, w_, step, h, moved);
  conewalk::project(block_, moved, out);
  for (int i = 0; i < n; ++i) out[i] = (out[i] - x_[i]) / step;
}

void ProjectionDerivative::diagonal(double* out) const {
  const int n = block_.order;
  if (block_.isMatrix) {
    std::vector<double> squares = vectors_;
    for (double& value : squares) value *= value;
    const Room room(n, count_);
    room.square.setZero();
    if (count_ > 0) {
      multiply(view(squares, n, 0, n), view(weights_, n, 0, count_), room.one);
      multiply(room.one, Form::Plain, view(squares, n, first_, count_), Form::Transposed,
               room.square);
    }
    packShare(
        room.square.data, 1, [](size_t) { return 1.0; }, out);
  } else if (isSeparable(block_)) {
    for (int i = 0; i < n; ++i) out[i] = w_[i] != 0 ? x_[i] / w_[i] : 1;
  } else {
    const double size = dot<double>(n, w_, w_);
    std::fill_n(out, n, size > 0 ? dot<double>(n, x_, x_) / size : 1);
  }
}

}  // namespace conewalk
