#pragma once

// LAPACK's factorisations of a model's data. MATLAB calls the same routines, so that eigenvalues
// come in its order. src/native/addon.ts says what each gives.

#include <string>
#include <vector>

namespace conewalk {

// By columns. A complex entry is two numbers.
struct DataMatrix {
  int rows;
  int columns;
  bool isComplex;
  std::vector<double> numbers;

  DataMatrix(int m, int n, bool complex)
      : rows(m), columns(n), isComplex(complex), numbers(size_t(m) * n * (complex ? 2 : 1)) {}

  double* data() { return numbers.data(); }
};

using DataMatrices = std::vector<DataMatrix>;

// Throws Breakdown where an iteration does not converge.
DataMatrices decompose(const std::string& routine, char job, DataMatrices operands);

}  // namespace conewalk
