#pragma once

// A conic program, as src/conic/program.ts describes it.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

namespace conewalk::conic {

// A term's row is −1 in the objective, and its variable is −1 in a constant.
struct ProgramTerms {
  std::span<const int32_t> row, variable;
  std::span<const double> value;

  int size() const { return static_cast<int>(value.size()); }
};

// How a cone's coordinates are spelled, in the order of `SHAPES` in src/cones/stated.ts.
enum class Shape { Free, Zero, Vector, Negated, Matrix, ScaledMatrix, kCount };

// An entry of a matrix. One below the diagonal is the imaginary part of its mirror image.
struct MatrixEntry {
  int row, column;
};

// A product of cones, whose coordinates run through each in turn.
class Axis {
 public:
  // `starts` ends with the length.
  Axis(std::span<const int32_t> starts, std::span<const int32_t> shapes,
       std::span<const int32_t> sizes)
      : starts_(starts), shapes_(shapes), sizes_(sizes) {}

  int cones() const { return static_cast<int>(sizes_.size()); }
  int length() const { return starts_.back(); }
  int start(int c) const { return starts_[c]; }
  int end(int c) const { return starts_[c + 1]; }
  int size(int c) const { return sizes_[c]; }
  Shape shape(int c) const { return static_cast<Shape>(shapes_[c]); }
  bool isZero(int c) const { return shape(c) == Shape::Zero; }
  bool isProper(int c) const { return shape(c) > Shape::Zero; }
  bool isMatrix(int c) const { return shape(c) >= Shape::Matrix; }

  int coneOf(int coordinate) const {
    if (coordinate >= start(latest_) && coordinate < end(latest_)) return latest_;
    const auto next = std::ranges::upper_bound(starts_, coordinate);
    return latest_ = static_cast<int>(next - starts_.begin()) - 1;
  }

  // A matrix lists its upper triangle row by row, and then any imaginary parts off the diagonal.
  MatrixEntry entryOf(int c, int coordinate) const {
    const auto triangle = [](int64_t order) { return order * (order + 1) / 2; };
    const int64_t k = coordinate - start(c), real = triangle(size(c));
    const bool isImaginary = k >= real;
    const int order = size(c) - isImaginary;
    const int64_t after = triangle(order) - 1 - (isImaginary ? k - real : k);
    const int below = static_cast<int>((std::sqrt(8.0 * after + 1) - 1) / 2);
    const int row = order - 1 - below,
              column = order - 1 - static_cast<int>(after - triangle(below));
    return isImaginary ? MatrixEntry{column + 1, row} : MatrixEntry{row, column};
  }

  // In inner products: 2 where it stands for two entries of a matrix.
  int weightOf(int c, int coordinate) const {
    if (shape(c) != Shape::Matrix) return 1;
    const auto [row, column] = entryOf(c, coordinate);
    return row == column ? 1 : 2;
  }

 private:
  std::span<const int32_t> starts_, shapes_, sizes_;
  // The cone that was found last, which is usually the next one asked for too.
  mutable int latest_ = 0;
};

struct Program {
  Axis rows, variables;
  ProgramTerms terms;
};

}  // namespace conewalk::conic
