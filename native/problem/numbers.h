#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "linalg/buffer.h"
#include "linalg/vector.h"

namespace conewalk {

// A view of numbers in any precision: number i is the sum of limbs[k][i] over k.
template <class Double>
struct Limbs {
  std::vector<std::span<Double>> limbs;

  size_t size() const { return limbs[0].size(); }
  bool isZero(size_t i) const { return limbs[0][i] == 0; }

  template <class T>
  T get(size_t i) const {
    T sum = limbs[0][i];
    for (size_t k = 1; k < limbs.size(); ++k) sum += limbs[k][i];
    return sum;
  }

  template <class T>
  Buffer<T> as() const {
    Buffer<T> values(size());
    for (size_t i = 0; i < size(); ++i) values[i] = get<T>(i);
    return values;
  }

  template <class T>
  void set(size_t i, T value) const {
    for (const auto& limb : limbs) value -= limb[i] = toDouble(value);
  }
};

using Numbers = Limbs<const double>;

// Numbers as one array of T. Plain doubles are not copied.
template <class T>
class Converted {
 public:
  explicit Converted(const Numbers& numbers) {
    if constexpr (std::is_same_v<T, double>)
      if (numbers.limbs.size() == 1) data = numbers.limbs[0].data();
    if (!data) data = (copy_ = numbers.as<T>()).data();
  }

  const T* data = nullptr;

 private:
  Buffer<T> copy_;
};

}  // namespace conewalk
