#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "linalg/buffer.h"
#include "linalg/vector.h"

namespace conewalk {

// A view of a dense matrix stored by columns. It does not own its numbers.
template <class T>
struct Matrix {
  T* data = nullptr;
  int rows = 0;
  int columns = 0;

  Matrix() = default;
  Matrix(T* values, int order) : data(values), rows(order), columns(order) {}
  Matrix(T* values, int height, int width) : data(values), rows(height), columns(width) {}

  size_t size() const { return static_cast<size_t>(rows) * columns; }
  T* column(int j) const { return data + static_cast<size_t>(j) * rows; }
  T& operator()(int i, int j) const { return column(j)[i]; }

  void setZero() const { std::fill_n(data, size(), T(0)); }
  void copyFrom(Matrix other) const {
    stream(size(),
           [&](size_t first, size_t n) { std::copy_n(other.data + first, n, data + first); });
  }
  void add(T factor, Matrix other) const { axpy(size(), factor, other.data, data); }
  void addToDiagonal(T value) const {
    for (int i = 0; i < rows; ++i) (*this)(i, i) += value;
  }
};

// A view of part of a matrix, whose columns lie `stride` apart.
template <class T>
struct Part {
  T* data;
  int rows, columns, stride;

  T& operator()(int i, int j) const { return data[static_cast<size_t>(j) * stride + i]; }
  Part part(int i, int j, int height, int width) const {
    return {&(*this)(i, j), height, width, stride};
  }
};

// A square matrix that owns its numbers.
template <class T>
class SquareMatrix : public Matrix<T> {
 public:
  explicit SquareMatrix(int order) : storage_(static_cast<size_t>(order) * order) {
    this->data = storage_.data();
    this->rows = this->columns = order;
  }

 private:
  Buffer<T> storage_;
};

// Calls visit(A(i, j), A(j, i)) for each i > j, in tiles that stay in the cache.
template <class T, class Visit>
void forEachMirroredPair(Matrix<T> A, Visit visit) {
  constexpr int kTile = 32;
  const int n = A.rows;
  parallelFor((n + kTile - 1) / kTile, 0.5 * kSlowdown<T> * A.size(), [&](int task) {
    const int j0 = task * kTile;
    for (int i0 = j0; i0 < n; i0 += kTile)
      for (int j = j0; j < std::min(j0 + kTile, n); ++j)
        for (int i = std::max(i0, j + 1); i < std::min(i0 + kTile, n); ++i) visit(A(i, j), A(j, i));
  });
}

template <class T>
void symmetrise(Matrix<T> A) {
  forEachMirroredPair(
      A, [](T& lower, T& upper) { lower = upper = timesPowerOfTwo<T>(lower + upper, 0.5); });
}

template <class T>
void mirrorLower(Matrix<T> A) {
  forEachMirroredPair(A, [](T& lower, T& upper) { upper = lower; });
}

template <class T>
void transpose(Matrix<T> A) {
  forEachMirroredPair(A, [](T& lower, T& upper) { std::swap(lower, upper); });
}

// to = the lower triangle of `from`, with zeros above it
template <class T>
void copyTriangle(Matrix<T> from, Matrix<T> to) {
  for (int j = 0; j < from.rows; ++j) {
    std::fill_n(to.column(j), j, T(0));
    std::copy_n(&from(j, j), from.rows - j, &to(j, j));
  }
}

// trace(A B)
template <class T>
T traceOfProduct(Matrix<T> A, Matrix<T> B) {
  T trace = 0;
  std::vector<T> row(A.rows);
  for (int j = 0; j < A.rows; ++j) {
    for (int i = 0; i < A.rows; ++i) row[i] = B(j, i);
    trace += dot(row.size(), A.column(j), row.data());
  }
  return trace;
}

// out += the sum of weights[k] times column indices[k] of A
template <class T>
CONEWALK_VECTORISED void addColumns(Matrix<T> A, size_t count, const int* indices, const T* weights,
                                    T* __restrict out) noexcept {
  size_t k = 0;
  for (; k + 4 <= count; k += 4) {
    const T *a = A.column(indices[k]), *b = A.column(indices[k + 1]);
    const T *c = A.column(indices[k + 2]), *d = A.column(indices[k + 3]);
    const T* w = weights + k;
    for (int i = 0; i < A.rows; ++i)
      out[i] += w[0] * a[i] + w[1] * b[i] + w[2] * c[i] + w[3] * d[i];
  }
  for (; k < count; ++k) {
    const T* a = A.column(indices[k]);
    for (int i = 0; i < A.rows; ++i) out[i] += weights[k] * a[i];
  }
}

// Calls copy(strip's part, A's part, length) for each column of the rows of A from `first` on.
// Those parts lie far apart, so they are fetched ahead of time.
template <class T, class Copy>
void forEachStripColumn(Matrix<T> A, int first, Matrix<T> strip, Copy copy) {
  constexpr int kAhead = 6, kPerLine = 8;
  const int height = std::min(strip.rows, A.rows - first);
  for (int j = 0; j < A.columns; ++j) {
#ifdef __GNUC__
    for (int i = 0; i < height && j + kAhead < A.columns; i += kPerLine)
      __builtin_prefetch(&A(first + i, j + kAhead));
#endif
    copy(strip.column(j), &A(first, j), height);
  }
}

template <class T>
void copyToStrip(Matrix<T> A, int first, Matrix<T> strip) {
  if (first + strip.rows > A.rows) strip.setZero();
  forEachStripColumn(A, first, strip,
                     [](T* part, const T* whole, int n) { std::copy_n(whole, n, part); });
}

template <class T>
void copyFromStrip(Matrix<T> strip, Matrix<T> A, int first) {
  forEachStripColumn(A, first, strip,
                     [](const T* part, T* whole, int n) { std::copy_n(part, n, whole); });
}

// Packed storage is the lower triangle by columns, which is the upper triangle by rows.
inline size_t packedSize(int order) { return static_cast<size_t>(order) * (order + 1) / 2; }

inline size_t packedIndex(int order, int i, int j) {
  return packedSize(order) - packedSize(order - j) + (i - j);
}

template <class T>
void unpack(const T* packed, Matrix<T> A) {
  for (int j = 0; j < A.rows; ++j)
    for (int i = j; i < A.rows; ++i) A(i, j) = *packed++;
  mirrorLower(A);
}

}  // namespace conewalk
