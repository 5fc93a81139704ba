#include "linalg/sparse_cholesky.h"

#include <Eigen/SparseCholesky>

#include "linalg/profile.h"
#include "linalg/vector.h"

namespace conewalk {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

// The analysis lays out the factor's columns, which Eigen keeps to itself until they are filled.
struct Solver : Eigen::SimplicialLLT<Sparse, Eigen::Lower> {
  Eigen::VectorXd columnCounts() const {
    const Eigen::Map<const Eigen::VectorXi> starts(m_matrix.outerIndexPtr(), cols() + 1);
    return (starts.tail(cols()) - starts.head(cols())).cast<double>();
  }
};

// A triangular system as a list of steps: x[target] = (x[target] − Σ weight x[source]) / diagonal.
struct Sweep {
  std::vector<int> targets, starts{0}, sources;
  std::vector<double> weights, inverseDiagonal;

  // Takes the columns of `triangle` in turn, numbered by `original`.
  Sweep(const Sparse& triangle, const Eigen::VectorXi& original, bool reversed) {
    for (int step = 0, n = static_cast<int>(triangle.cols()); step < n; ++step) {
      const int k = reversed ? n - 1 - step : step;
      targets.push_back(original[k]);
      for (Sparse::InnerIterator entry(triangle, k); entry; ++entry) {
        if (entry.row() == k) {
          inverseDiagonal.push_back(1 / entry.value());
        } else {
          sources.push_back(original[entry.row()]);
          weights.push_back(entry.value());
        }
      }
      starts.push_back(static_cast<int>(sources.size()));
    }
  }
  Sweep() = default;
};

// GCC vectorises a short loop well only if it stays a loop, and clang only if it does not.
#ifdef __clang__
#define CONEWALK_ONE_VECTOR
#else
#define CONEWALK_ONE_VECTOR _Pragma("GCC unroll 1")
#endif

// x holds kWidth right-hand sides side by side. Full unrolling keeps their sums in registers.
template <int kWidth>
CONEWALK_VECTORISED void run(const Sweep& sweep, double* __restrict x) noexcept {
  constexpr int kGroup = std::min(kWidth, 8), kGroups = kWidth / kGroup;
  countFlops(2.0 * kWidth * sweep.sources.size());
  const int *starts = sweep.starts.data(), *sources = sweep.sources.data();
  const double* weights = sweep.weights.data();
  for (size_t step = 0; step < sweep.targets.size(); ++step) {
    double* target = x + static_cast<size_t>(sweep.targets[step]) * kWidth;
    double sum[kGroups][kGroup];
#pragma GCC unroll 32
    for (int i = 0; i < kWidth; ++i) sum[i / kGroup][i % kGroup] = target[i];
    for (int e = starts[step]; e < starts[step + 1]; ++e) {
      const double* source = x + static_cast<size_t>(sources[e]) * kWidth;
#pragma GCC unroll 4
      for (int g = 0; g < kGroups; ++g) CONEWALK_ONE_VECTOR
      for (int i = 0; i < kGroup; ++i) sum[g][i] -= weights[e] * source[g * kGroup + i];
    }
    // Inverses of banded matrices decay into subnormal numbers, which are very slow.
    const double inverse = sweep.inverseDiagonal[step];
#pragma GCC unroll 4
    for (int g = 0; g < kGroups; ++g) CONEWALK_ONE_VECTOR
    for (int i = 0; i < kGroup; ++i)
      target[g * kGroup + i] = sum[g][i] * (std::abs(sum[g][i]) < 1e-200 ? 0 : inverse);
  }
}

}  // namespace

struct SparseCholesky::Factor {
  Sparse A;
  Solver solver;
  Eigen::VectorXd counts;
  Sweep forward, backward;
};

SparseCholesky::SparseCholesky(int order, std::span<const int> rows, std::span<const int> columns)
    : factor_(std::make_unique<Factor>()) {
  std::vector<Eigen::Triplet<double>> entries;
  for (size_t e = 0; e < rows.size(); ++e) entries.emplace_back(rows[e], columns[e], 1);
  factor_->A.resize(order, order);
  factor_->A.setFromTriplets(entries.begin(), entries.end());
  factor_->solver.analyzePattern(factor_->A);
  factor_->counts = factor_->solver.columnCounts();
}

SparseCholesky::~SparseCholesky() = default;

size_t SparseCholesky::nonzeros() const { return static_cast<size_t>(factor_->counts.sum()); }

double SparseCholesky::flops() const { return factor_->counts.squaredNorm(); }

bool SparseCholesky::beatsDense() const {
  constexpr double kTimesSlowerPerFlop = 30;
  return kTimesSlowerPerFlop * flops() <= std::pow(factor_->A.rows(), 3) / 3;
}

bool SparseCholesky::factor(const double* values) {
  Solver& solver = factor_->solver;
  std::copy_n(values, factor_->A.nonZeros(), factor_->A.valuePtr());
  solver.factorize(factor_->A);
  countFlops(flops());
  if (solver.info() != Eigen::Success) return false;
  const Sparse& L = solver.matrixL().nestedExpression();
  if (!L.coeffs().allFinite()) return false;
  factor_->forward = Sweep(L.transpose(), solver.permutationPinv().indices(), false);
  factor_->backward = Sweep(L, solver.permutationPinv().indices(), true);
  return true;
}

void SparseCholesky::solveForward(double* x) const { run<1>(factor_->forward, x); }

void SparseCholesky::solveBackward(double* x) const { run<1>(factor_->backward, x); }

void SparseCholesky::solveStrip(double* strip) const {
  run<kStripRows>(factor_->forward, strip);
  run<kStripRows>(factor_->backward, strip);
}

}  // namespace conewalk
