#include "schur/rank_one_assembler.h"

#include <limits>

namespace conewalk {
namespace {

// A constraint with fewer entries than this for each row is quicker to assemble entry by entry.
constexpr size_t kFewestPerRow = 4;
// The other constraints may have one entry for this many of the rank-one constraints'.
constexpr size_t kDominance = 16;
// Products that were computed entry by entry differ from a aᴴ by a few roundings.
constexpr double kRounding = 8 * std::numeric_limits<double>::epsilon();

// Writes a and returns the sign, if the folded matrix A is ±a aᴴ. Otherwise returns 0.
double factorRankOne(Matrix<double> A, size_t entries, Complex* a) {
  const int n = A.rows;
  int pivot = 0;
  for (int i = 0; i < n; ++i)
    if (abs(A(i, i)) > abs(A(pivot, pivot))) pivot = i;
  if (A(pivot, pivot) == 0) return 0;
  const double sign = std::copysign(1.0, A(pivot, pivot)), root = sqrt(abs(A(pivot, pivot)));
  std::vector<int> support;
  std::vector<double> sizes(n);
  for (int i = 0; i < n; ++i) {
    const auto [top, bottom] = std::minmax(i, pivot);
    const double imaginary = i == pivot ? 0 : i < pivot ? A(top, bottom) : -A(top, bottom);
    a[i] = Complex(A(bottom, top), imaginary) * (sign / root);
    sizes[i] = abs(a[i]);
    if (sizes[i] > 0) support.push_back(i);
  }
  for (int j : support)
    for (int i : support) {
      const double part = i < j ? a[i].imag() * a[j].real() - a[i].real() * a[j].imag()
                                : a[i].real() * a[j].real() + a[i].imag() * a[j].imag();
      if (!(abs(A(i, j) - sign * part) <= kRounding * sizes[i] * sizes[j])) return 0;
      entries -= A(i, j) != 0;
    }
  return entries == 0 ? sign : 0;
}

}  // namespace

RankOneAssembler::RankOneAssembler(const Pattern& pattern, std::vector<Slice<double>>& slices,
                                   Scratch<double>& scratch)
    : pattern_(pattern), scratch_(scratch) {
  const size_t n = pattern.order;
  const SquareMatrix<double> A(pattern.order);
  std::vector<Complex> a(n);
  size_t ownEntries = 0;
  for (int rank = 0; rank < std::ssize(slices); ++rank) {
    const Slice<double>& slice = slices[rank];
    const auto write = [&](double factor) {
      for (size_t e = 0; e < slice.size(); ++e)
        A(pattern.row[slice.place(e)], pattern.column[slice.place(e)]) = factor * slice.values[e];
    };
    double sign = 0;
    if (slice.size() >= kFewestPerRow * n) {
      write(1);
      sign = factorRankOne(A, slice.size(), a.data());
      write(0);
    }
    (sign == 0 ? otherEntries_ : ownEntries) += slice.size();
    if (sign == 0) {
      others_.push_back({{slice.constraint, rank}, slice});
      continue;
    }
    own_.push_back({slice.constraint, rank});
    signs_.push_back(sign);
    vectors_.insert(vectors_.end(), a.begin(), a.end());
  }
  if (ownEntries < kDominance * otherEntries_) own_.clear();
  if (own_.empty()) others_ = {};
  for (const auto [constraint, rank] : own_) slices[rank] = {constraint, 0, {}, {}};
}

double RankOneAssembler::flops() const {
  const double n = pattern_.order, count = own_.size();
  return count * (8 * n * (2 * n + count) + 100.0 * otherEntries_);
}

void RankOneAssembler::add(Matrix<Complex> U, Matrix<Complex> V, const SchurEntries<double>& M) {
  if (own_.empty()) return;
  const Matrix<Complex> A(vectors_.data(), pattern_.order, static_cast<int>(own_.size()));
  const auto storage = scratch_.take(4 * A.rows, A.columns);
  const Matrix<Complex> UA(numbersOf(storage.data), A.rows, A.columns);
  const Matrix<Complex> VA(UA.data + (U.data == V.data ? 0 : A.size()), A.rows, A.columns);
  multiply(U, A, UA);
  if (VA.data != UA.data) multiply(V, A, VA);
  addOwnPairs(UA, VA, M);
  addOthers(UA, VA, M);
}

void RankOneAssembler::addOwnPairs(Matrix<Complex> UA, Matrix<Complex> VA,
                                   const SchurEntries<double>& M) {
  constexpr int kWidth = 48;
  const int n = UA.rows, count = UA.columns;
  parallelFor((count + kWidth - 1) / kWidth, 0.16 * n * count * count, [&](int task) {
    const int first = task * kWidth, height = count - first, width = std::min(kWidth, height);
    const Matrix<Complex> later(&vectors_[static_cast<size_t>(first) * n], n, height);
    const auto storage = scratch_.take(4 * height, width);
    const Matrix<Complex> P(numbersOf(storage.data), height, width);
    const Matrix<Complex> Q(P.data + (UA.data == VA.data ? 0 : P.size()), height, width);
    multiply<Complex>(later, Form::Transposed, {UA.column(first), n, width}, Form::Plain, P);
    if (Q.data != P.data)
      multiply<Complex>(later, Form::Transposed, {VA.column(first), n, width}, Form::Plain, Q);
    for (int j = 0; j < width; ++j)
      for (int i = j; i < height; ++i) {
        const double product = P(i, j).real() * Q(i, j).real() + P(i, j).imag() * Q(i, j).imag();
        addEntry(own_[first + i], own_[first + j], signs_[first + i] * signs_[first + j] * product,
                 M);
      }
  });
}

void RankOneAssembler::addOthers(Matrix<Complex> UA, Matrix<Complex> VA,
                                 const SchurEntries<double>& M) const {
  parallelFor(UA.columns, 2.0 * UA.columns * otherEntries_, [&](int k) {
    const Complex *u = UA.column(k), *v = VA.column(k);
    for (const auto& [name, slice] : others_) {
      double sum = 0;
      for (size_t e = 0; e < slice.size(); ++e) {
        const int i = pattern_.row[slice.place(e)], j = pattern_.column[slice.place(e)];
        const Complex twice = u[i] * conj(v[j]) + v[i] * conj(u[j]);
        sum += slice.values[e] * (i < j ? twice.imag() : i > j ? twice.real() : twice.real() / 2);
      }
      addEntry(name, own_[k], signs_[k] * sum, M);
    }
  });
}

void RankOneAssembler::addEntry(Name a, Name b, double value, const SchurEntries<double>& M) {
  const auto [column, row] =
      M.isOneTerm ? std::minmax(a.rank, b.rank) : std::minmax(a.index, b.index);
  M.add(row, column, value);
}

}  // namespace conewalk
