#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "cones/kinds.h"

namespace conewalk {

// Base-2 logarithms of scale factors: one for each matrix (C first), one for each row, and a last
// one for b. An entry is scaled by its matrix's and its two rows'; bᵢ by its matrix's and the last.
using Exponents = std::vector<double>;

// Each number of a problem, as the logarithm of its size and the three exponents that scale it.
class Magnitudes {
 public:
  explicit Magnitudes(const Problem& problem) : firstRow(problem.constraints() + 1) {
    std::vector<int> firstRows;
    int last = firstRow;
    for (const Block& block : problem.blocks)
      firstRows.push_back(std::exchange(last, last + block.order));
    count_ = last + 1;
    numbers_.reserve(problem.value.size() + problem.b.size());
    preferHugePages(numbers_.data(), numbers_.capacity() * sizeof(Number));
    for (size_t e = 0; e < problem.value.size(); ++e) {
      const int first = firstRows[problem.block[e]];
      const auto [top, bottom] = withKind(problem.blocks[problem.block[e]], [&](const auto& kind) {
        return kind.scalingRows(problem.row[e], problem.column[e]);
      });
      add(problem.value.get<double>(e), problem.matrix[e], first + top, first + bottom);
    }
    // Like a row's, the last exponent counts twice.
    for (int i = 0; i < problem.constraints(); ++i)
      add(problem.b.get<double>(i), i + 1, last, last);
  }

  // Those of A₁ … Aₘ alone.
  Magnitudes withoutSides() const {
    Magnitudes rest = *this;
    std::erase_if(rest.numbers_, [&](const Number& number) {
      return number.scaledBy[0] == 0 || number.scaledBy[1] == static_cast<int>(count_) - 1;
    });
    return rest;
  }

  Exponents none() const { return Exponents(count_); }

  // For each exponent, the logarithm of the largest number that it scales; 0 if it scales none.
  Exponents largest(const Exponents& x) const {
    constexpr double kUnused = -std::numeric_limits<double>::infinity();
    Exponents largest(count_, kUnused);
    for (const Number& number : numbers_) {
      const double size = number.size(x);
      for (int k : number.scaledBy)
        if (size > largest[k]) largest[k] = size;
    }
    std::replace(largest.begin(), largest.end(), kUnused, 0.0);
    return largest;
  }

  // The mean distance from 1, in bits. It is capped, so that a little noise decides nothing.
  double spread(const Exponents& x) const {
    double sum = 0;
    for (const Number& number : numbers_) sum += std::min(16.0, abs(number.size(x)));
    return sum / numbers_.size();
  }

  // The range of the numbers, in bits.
  double range(const Exponents& x) const {
    double low = 0, high = 0;
    for (const Number& number : numbers_) {
      low = std::min(low, number.size(x));
      high = std::max(high, number.size(x));
    }
    return high - low;
  }

  // The least squares problem for the logarithms is B x = −logs. These are its parts.
  Exponents normalDiagonal() const {
    return gather([](const Number&) { return 1.0; });
  }
  Exponents normalRightSide() const {
    return gather([](const Number& number) { return -number.log; });
  }
  Exponents normalProduct(const Exponents& x) const {
    return gather([&](const Number& number) { return number.change(x); });
  }

  const int firstRow;

 private:
  struct Number {
    double log;
    int scaledBy[3];

    double change(const Exponents& x) const {
      return x[scaledBy[0]] + x[scaledBy[1]] + x[scaledBy[2]];
    }
    double size(const Exponents& x) const { return log + change(x); }
  };

  void add(double value, int matrix, int top, int bottom) {
    if (value != 0) numbers_.push_back({std::log2(abs(value)), {matrix, top, bottom}});
  }

  // The product with Bᵀ.
  template <class ValueOf>
  Exponents gather(ValueOf valueOf) const {
    Exponents sums = none();
    // Numbers in a row share their matrix and their first row, whose sum is kept in a register.
    for (auto number = numbers_.begin(); number != numbers_.end();) {
      const int matrix = number->scaledBy[0], top = number->scaledBy[1];
      double sum = 0;
      for (;
           number != numbers_.end() && number->scaledBy[0] == matrix && number->scaledBy[1] == top;
           ++number) {
        const double value = valueOf(*number);
        sum += value;
        sums[number->scaledBy[2]] += value;
      }
      sums[matrix] += sum;
      sums[top] += sum;
    }
    return sums;
  }

  size_t count_;
  std::vector<Number> numbers_;
};

}  // namespace conewalk
