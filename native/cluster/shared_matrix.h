#pragma once

#include <cmath>
#include <limits>

#include "linalg/blas_threads.h"
#include "linalg/profile.h"
#include "linalg/rounding.h"
#include "schur/schur_entries.h"

namespace conewalk {

// Set when this process is a rank of a distributed run.
inline Cluster* cluster = nullptr;

// As SchurMatrix, for a symmetric matrix of which each rank holds a share. All ranks call each
// method together. Vectors are rank 0's, and every outcome is one that all have agreed on.
class SharedMatrix {
 public:
  SharedMatrix(int order, bool)
      : order_(order),
        share_(order, cluster->grid()),
        storage_(static_cast<size_t>(share_.rows.size()) * share_.columns.size()),
        M_{order, true, storage_.data(), false, &share_} {}

  template <class Assemble>
  void factor(Assemble assemble) {
    scaling_.assign(order_, 1);
    isCoarse_ = false;
    for (int attempt = 0; attempt < kMostAttempts; ++attempt) {
      build(assemble);
      if (factorInPlace(storage_.data())) return;
      shift_ = std::max(4 * std::numeric_limits<double>::epsilon(), shift_ * 10);
    }
    throw Breakdown("the Schur matrix could not be factored");
  }

  template <class Assemble>
  bool factorCoarsely(Assemble assemble) {
    build(assemble);
    const InPhase phase(Phase::SchurFactor);
    scaling_ = diagonal();
    for (double& entry : scaling_) entry = 1 / std::sqrt(std::abs(entry));
    isCoarse_ = true;
    const auto &rows = share_.rows.own, &columns = share_.columns.own;
    coarse_ = roundInPlace(
        M_.held(), [&](int k) { return firstRowOf(columns[k]); },
        [&](int i, int k) { return scaling_[rows[i]] * scaling_[columns[k]]; });
    return factorInPlace(coarse_.data);
  }

  std::vector<double> diagonal() const {
    std::vector<double> entries(order_);
    forEachOnDiagonal([&](int i, size_t k) { entries[i] = storage_[k]; });
    cluster->sum(entries.data(), entries.size());
    return entries;
  }

  void solve(double* x) { isCoarse_ ? solveWith(coarse_.data, x) : solveWith(storage_.data(), x); }

  bool hasTwoFactors() const { return false; }
  void solveFirstFactor(Matrix<double> B) {
    for (int j = 0; j < B.columns; ++j) solve(B.column(j));
  }

 private:
  static constexpr int kMostAttempts = 10;

  // Among this rank's rows, the first that is on or below the diagonal.
  int firstRowOf(int j) const {
    const auto& rows = share_.rows.own;
    return static_cast<int>(std::lower_bound(rows.begin(), rows.end(), j) - rows.begin());
  }

  // Calls visit(i, index) for each diagonal entry that this rank holds.
  template <class Visit>
  void forEachOnDiagonal(Visit visit) const {
    for (int i : share_.columns.own)
      if (const int row = share_.rows.place[i]; row >= 0)
        visit(i, static_cast<size_t>(share_.columns.place[i]) * share_.rows.size() + row);
  }

  template <class Assemble>
  void build(Assemble assemble) {
    const InPhase phase(Phase::Assembly);
    const Matrix<double> M = M_.held();
    parallelFor(M.columns, 0.2 * M.size(), [&](int k) {
      std::fill(M.column(k) + firstRowOf(share_.columns.own[k]), M.column(k + 1), 0.0);
    });
    assemble(M_);
    forEachOnDiagonal(
        [&](int, size_t k) { storage_[k] = storage_[k] == 0 ? 1 : storage_[k] * (1 + shift_); });
  }

  template <class Number>
  bool factorInPlace(Number* part) {
    const InPhase phase(Phase::SchurFactor);
    const BlasThreads threads;
    countFlops(std::pow(order_, 3) / 3);
    double failures = !cluster->factor(order_, part, share_.rows.size());
    // OpenBLAS lets a NaN pivot through.
    forEachOnDiagonal([&](int, size_t k) { failures += !std::isfinite(part[k]); });
    cluster->sum(&failures, 1);
    return failures == 0;
  }

  template <class Number>
  void solveWith(Number* factor, double* x) {
    cluster->share(x, order_ * sizeof(double));
    std::vector<Number> own;
    for (int i : share_.rows.own) own.push_back(static_cast<Number>(x[i] * scaling_[i]));
    cluster->solve(order_, factor, share_.rows.size(), own.data());
    std::fill_n(x, order_, 0.0);
    if (cluster->grid().column == 0)
      for (int i : share_.rows.own) x[i] = own[share_.rows.place[i]] * scaling_[i];
    cluster->sum(x, order_);
  }

  int order_;
  Share share_;
  Buffer<double> storage_;
  Matrix<float> coarse_;
  SchurEntries<double> M_;
  std::vector<double> scaling_;
  double shift_ = 0;
  bool isCoarse_ = false;
};

}  // namespace conewalk
