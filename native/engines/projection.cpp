#include "engines/projection.h"

#include <numbers>

#include "cones/kinds.h"
#include "linalg/blas.h"

extern "C" {
void dsytrd_(Flag, Int, double*, Int, double*, double*, double*, double*, Int, int*, size_t);
void dstemr_(Flag, Flag, Int, double*, double*, In, In, Int, Int, int*, double*, double*, Int, Int,
             int*, int*, double*, Int, int*, Int, int*, size_t, size_t);
}

namespace conewalk {
namespace {

// Above this order a call to LAPACK takes too long to go without a look at the limits.
constexpr int kLargestPartialOrder = 1200;
// For so small a share of the eigenvectors, finding each by itself beats divide and conquer.
constexpr double kFew = 0.1;

// The eigenpairs of one sign, whichever has fewer.
struct SmallerSide {
  bool isPositive;
  const double* values;
  Matrix<double> vectors;
};

// Kept from call to call, since taking them costs as much as a small decomposition.
struct Room {
  std::vector<double> A, Z, diagonal, beside, tau, values, work;
  std::vector<int> integers, supports;
};

// Sturm's count.
int negativeEigenvalues(int n, const double* diagonal, const double* beside) {
  int count = 0;
  double pivot = 1;
  for (int i = 0; i < n; ++i) {
    pivot = diagonal[i] - (i > 0 ? beside[i - 1] * beside[i - 1] / pivot : 0);
    if (abs(pivot) < 1e-150) pivot = -1e-150;
    count += pivot < 0;
  }
  return count;
}

SmallerSide smallerSide(Matrix<double> A, Room& space) {
  const int n = A.rows, size = 1 + 64 * n + n * n, integerSize = 3 + 10 * n;
  for (auto* numbers : {&space.diagonal, &space.beside, &space.tau, &space.values})
    numbers->resize(n);
  double *diagonal = space.diagonal.data(), *beside = space.beside.data();
  if (n > kLargestPartialOrder) {
    eigendecompose(A, diagonal);
    const int negative = static_cast<int>(std::lower_bound(diagonal, diagonal + n, 0.0) - diagonal);
    if (2 * negative <= n) return {false, diagonal, {A.data, n, negative}};
    return {true, diagonal + negative, {A.column(negative), n, n - negative}};
  }
  space.Z.resize(A.size());
  space.work.resize(size);
  space.integers.resize(integerSize);
  space.supports.resize(2 * n);
  int info = 0;
  dsytrd_("L", &n, A.data, &n, diagonal, beside, space.tau.data(), space.work.data(), &size, &info,
          1);
  const int negative = negativeEigenvalues(n, diagonal, beside);
  const bool isPositive = 2 * negative > n;
  const int first = isPositive ? negative : 0, count = isPositive ? n - negative : negative;
  SmallerSide side{isPositive, space.values.data(), {space.Z.data(), n, count}};
  if (count == 0) return side;
  bool isFound = false;
  if (count <= kFew * n) {
    std::vector<double> d = space.diagonal, e = space.beside;
    const int low = first + 1, high = first + count;
    const double unused = 0;
    int found = 0, wantsRelativeAccuracy = 0;
    dstemr_("V", "I", &n, d.data(), e.data(), &unused, &unused, &low, &high, &found,
            space.values.data(), space.Z.data(), &n, &count, space.supports.data(),
            &wantsRelativeAccuracy, space.work.data(), &size, space.integers.data(), &integerSize,
            &info, 1, 1);
    isFound = info == 0 && found == count;
  }
  if (!isFound) {
    dstedc_("I", &n, diagonal, beside, space.Z.data(), &n, space.work.data(), &size,
            space.integers.data(), &integerSize, &info, 1);
    if (info != 0) throw Breakdown("a matrix's eigenvalues were not found");
    side.values = diagonal + first;
    side.vectors.data = side.vectors.column(first);
  }
  dormtr_("L", "L", "N", &n, &count, A.data, &n, space.tau.data(), side.vectors.data, &n,
          space.work.data(), &size, &info, 1, 1, 1);
  return side;
}

int projectMatrix(int n, const double* w, double* x) {
  static thread_local Room kept;
  Room once;
  Room& space = n <= 300 ? kept : once;
  space.A.resize(static_cast<size_t>(n) * n);
  const Matrix<double> A(space.A.data(), n);
  unpackScaled(w, A);
  const SmallerSide side = smallerSide(A, space);
  const int count = side.vectors.columns;
  for (int k = 0; k < count; ++k) scale(n, sqrt(abs(side.values[k])), side.vectors.column(k));
  space.work.resize(std::max(space.work.size(), A.size()));
  const Matrix<double> part(space.work.data(), n);
  if (count > 0)
    gram(side.vectors, Form::Plain, part);
  else
    part.setZero();
  const double keep = side.isPositive ? 0 : 1;
  for (int j = 0; j < n; ++j) {
    *x++ = keep * *w++ + part(j, j);
    for (int i = j + 1; i < n; ++i) *x++ = keep * *w++ + std::numbers::sqrt2 * part(i, j);
  }
  return side.isPositive ? count : n - count;
}

template <class Kind>
bool isOfKind(const Block& block) {
  return withKind(block, [](const auto& kind) {
    return std::is_base_of_v<Kind, std::decay_t<decltype(kind)>>;
  });
}

}  // namespace

void unpackScaled(const double* w, Matrix<double> A) {
  for (int j = 0; j < A.rows; ++j) {
    A(j, j) = *w++;
    for (int i = j + 1; i < A.rows; ++i) A(i, j) = *w++ * (std::numbers::sqrt2 / 2);
  }
}

int project(const Block& block, const double* w, double* x) {
  if (block.isFolded()) throw std::invalid_argument("a Hermitian block must come in real form");
  if (block.isMatrix) return projectMatrix(block.order, w, x);
  std::copy_n(w, block.order, x);
  withKind(block, [&](const auto& kind) { kind.project(x); });
  return 0;
}

bool isSeparable(const Block& block) { return isOfKind<ScalarRows>(block); }
bool isObjective(const Block& block) { return isOfKind<SquaresKind>(block); }
bool isFree(const Block& block) { return isOfKind<FreeKind>(block); }

}  // namespace conewalk
