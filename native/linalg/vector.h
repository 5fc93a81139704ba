#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <type_traits>

#include "linalg/parallel.h"

// Compiles a loop once per instruction set; the loader picks the widest that the processor has.
// CMakeLists.txt says what other compilers do.
#ifdef CONEWALK_HAS_CLONES
#define CONEWALK_VECTORISED \
  __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
#else
#define CONEWALK_VECTORISED
#endif

namespace conewalk {

// Unqualified calls then find the versions for extended precision too.
using std::abs;
using std::sqrt;

template <class T>
double toDouble(const T& value) {
  return value;
}

// Exact, and in extended precision far cheaper than a product.
template <class T>
T timesPowerOfTwo(T value, double power) {
  if constexpr (std::is_floating_point_v<T>)
    value *= power;
  else
    for (double& limb : value.x) limb *= power;
  return value;
}

// Roughly how many times as long as in double a multiply-add takes.
template <class T>
constexpr double kSlowdown = sizeof(T) <= 8    ? 1
                             : sizeof(T) <= 16 ? 10
                                               : 40;

template <class T>
CONEWALK_VECTORISED T dot(size_t n, const T* a, const T* b) noexcept {
  // Independent sums let the compiler vectorise without reordering any of them.
  constexpr size_t kSums = 16;
  T sums[kSums] = {};
  size_t i = 0;
  for (; i + kSums <= n; i += kSums)
    for (size_t k = 0; k < kSums; ++k) sums[k] += a[i + k] * b[i + k];
  T total = 0;
  if (i > 0)
    for (const T& sum : sums) total += sum;
  for (; i < n; ++i) total += a[i] * b[i];
  return total;
}

// y += a x
template <class T>
CONEWALK_VECTORISED void axpy(size_t n, T a, const T* x, T* y) noexcept {
  for (size_t i = 0; i < n; ++i) y[i] += a * x[i];
}

// out = x + a y
template <class T>
CONEWALK_VECTORISED void addScaled(size_t n, const T* x, T a, const T* y, T* out) noexcept {
  for (size_t i = 0; i < n; ++i) out[i] = x[i] + a * y[i];
}

// Σ values[k] x[indices[k]]
template <class T>
T sparseDot(size_t n, const T* values, const int* indices, const T* x) {
  T sum = 0;
  for (size_t k = 0; k < n; ++k) sum += values[k] * x[indices[k]];
  return sum;
}

// y[indices[k]] += a values[k], for distinct indices
template <class T>
void sparseAxpy(size_t n, T a, const T* values, const int* indices, T* y) {
  for (size_t k = 0; k < n; ++k) y[indices[k]] += a * values[k];
}

template <class T>
void scale(size_t n, T a, T* x) {
  for (size_t i = 0; i < n; ++i) x[i] *= a;
}

template <class T>
bool isZero(size_t n, const T* x) {
  return std::all_of(x, x + n, [](const T& value) { return value == 0.0; });
}

inline double largestMagnitude(std::span<const double> values) {
  constexpr size_t kWidth = 8;
  double largest[kWidth] = {};
  size_t i = 0;
  for (; i + kWidth <= values.size(); i += kWidth)
    for (size_t k = 0; k < kWidth; ++k) largest[k] = std::max(largest[k], abs(values[i + k]));
  for (; i < values.size(); ++i) largest[0] = std::max(largest[0], abs(values[i]));
  return *std::max_element(largest, largest + kWidth);
}

template <class Vector>
auto dot(const Vector& a, const Vector& b) {
  return dot(a.size(), a.data(), b.data());
}

template <class Vector>
auto norm(const Vector& a) {
  return sqrt(dot(a, a));
}

// A pass over memory, shared among the threads when it is long.
template <class Work>
void stream(size_t length, Work work) {
  parallelRanges(length, 0.3 * length, 1,
                 [&](size_t first, size_t end) { work(first, end - first); });
}

template <class T, class Vector>
void axpy(T a, const Vector& x, Vector& y) {
  stream(x.size(), [&](size_t first, size_t n) { axpy(n, a, x.data() + first, y.data() + first); });
}

template <class Vector>
void clear(Vector& v) {
  stream(v.size(), [&](size_t first, size_t n) { std::fill_n(v.data() + first, n, 0.0); });
}

template <class Vector>
void assign(Vector& to, const Vector& from) {
  stream(to.size(),
         [&](size_t first, size_t n) { std::copy_n(from.data() + first, n, to.data() + first); });
}

}  // namespace conewalk
