#pragma once

// What the optional MPI module gives the addon. Every rank makes the same calls, in the same order.

#include <cstddef>

namespace conewalk {

// A matrix is dealt out to a grid of ranks in square blocks, as ScaLAPACK has it.
struct Grid {
  static constexpr int kBlock = 128;
  int rows, columns;
  // This rank's place.
  int row, column;
};

class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual Grid grid() const = 0;
  // From rank 0 to the others.
  virtual void share(void* data, size_t bytes) = 0;
  virtual void sum(double* values, size_t count) = 0;
  // Ends the whole job, with a message. Only the rank at fault calls this.
  virtual void abort(const char* reason) = 0;

  // Cholesky, on this rank's part of the lower triangle. False if it is not positive definite.
  virtual bool factor(int order, double* part, int height) = 0;
  virtual bool factor(int order, float* part, int height) = 0;
  // x = (L Lᵀ)⁻¹ x, where the grid's first column has x, each rank its own rows.
  virtual void solve(int order, double* part, int height, double* x) = 0;
  virtual void solve(int order, float* part, int height, float* x) = 0;
};

// The type tag of the JavaScript handle that carries one.
constexpr unsigned long long kClusterTag[2] = {0x636f6e6577616c6b, 0x636c757374657231};

}  // namespace conewalk
