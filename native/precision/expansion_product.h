#pragma once

// The matrix product for numbers that are sums of 2 or 4 doubles. The limbs are unpacked into
// separate vectors, and sums are left unnormalised until the end, so the inner loop has no branch.

#include <vector>

#include "linalg/parallel.h"
#include "precision/expansion.h"

namespace conewalk {

// A view with any strides, so that transposing and reversing cost nothing.
template <class T>
struct Strided {
  T* data;
  int rows, columns;
  ptrdiff_t down, across;

  T& operator()(int i, int j) const { return data[i * down + j * across]; }
  Strided transposed() const { return {data, columns, rows, across, down}; }
  Strided upsideDown() const { return {&(*this)(rows - 1, 0), rows, columns, -down, across}; }
  Strided part(int i, int j, int height, int width) const {
    return {&(*this)(i, j), height, width, down, across};
  }
};

namespace expansion {

constexpr int kTileRows = kWidth, kTileColumns = 4;

// sums[column][limb][row] = Σ A[k][limb][row] B[k][limb][column]
template <int N>
CONEWALK_VECTORISED void multiplyTile(int depth, const double* A, const double* B,
                                      double (*__restrict sums)[N][kTileRows]) noexcept {
  for (int k = 0; k < depth; ++k, A += N * kTileRows, B += N * kTileColumns)
#pragma GCC unroll 4
    for (int j = 0; j < kTileColumns; ++j)
#pragma omp simd
      for (int i = 0; i < kTileRows; ++i)
        depositProduct<N>(sums[j], i, A + i, kTileRows, B + j, kTileColumns);
}

// Lays A out as [panel of rows][column][limb][row in the panel], padded with zeros.
template <int N, int kHeight, class T>
std::vector<double> packPanels(Strided<T> A, double sign) {
  const size_t panels = (A.rows + kHeight - 1) / kHeight;
  std::vector<double> packed(panels * A.columns * N * kHeight);
  for (int i = 0; i < A.rows; ++i) {
    double* row = &packed[static_cast<size_t>(i / kHeight) * A.columns * N * kHeight + i % kHeight];
    for (int k = 0; k < A.columns; ++k)
      for (int p = 0; p < N; ++p) row[(k * N + p) * kHeight] = sign * A(i, k).x[p];
  }
  return packed;
}

}  // namespace expansion

// C += sign A B. With `lowerOnly`, entries above C's diagonal are left alone.
template <class T>
void addProduct(double sign, Strided<T> A, Strided<T> B, Strided<T> C, bool lowerOnly = false) {
  using namespace expansion;
  constexpr int N = sizeof(T) / sizeof(double);
  for (int k0 = 0; k0 < A.columns; k0 += kDepth) {
    const int depth = std::min(kDepth, A.columns - k0);
    const auto left = packPanels<N, kTileRows>(A.part(0, k0, C.rows, depth), sign);
    const auto right = packPanels<N, kTileColumns>(B.transposed().part(0, k0, C.columns, depth), 1);
    const double nanoseconds = 0.3 * N * N * C.rows * C.columns * depth;
    parallelFor((C.columns + kTileColumns - 1) / kTileColumns, nanoseconds, [&](int panel) {
      const int j0 = panel * kTileColumns;
      for (int i0 = lowerOnly ? j0 - j0 % kTileRows : 0; i0 < C.rows; i0 += kTileRows) {
        double sums[kTileColumns][N][kTileRows] = {};
        const auto forEachEntry = [&](auto visit) {
          for (int j = j0; j < std::min(j0 + kTileColumns, C.columns); ++j)
            for (int i = lowerOnly ? std::max(i0, j) : i0; i < std::min(i0 + kTileRows, C.rows);
                 ++i)
              for (int p = 0; p < N; ++p) visit(C(i, j).x[p], sums[j - j0][p][i - i0]);
        };
        forEachEntry([](double entry, double& sum) { sum = entry; });
        multiplyTile<N>(depth, &left[static_cast<size_t>(i0) * depth * N],
                        &right[static_cast<size_t>(j0) * depth * N], sums);
        for (auto& column : sums) distil<N>(column);
        forEachEntry([](double& entry, double sum) { entry = sum; });
      }
    });
  }
}

}  // namespace conewalk
