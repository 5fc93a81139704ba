#pragma once

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

#include "linalg/dense.h"
#include "schur/schur_entries.h"

namespace conewalk {

// Calls add(a, b, value) for the entries of weight × G Gᵀ with a ≥ b, in packed order. `Gt` is Gᵀ.
template <class T, class Add>
void forEachOuterEntry(Matrix<T> Gt, T weight, Add add) {
  // A width that is known at compile time takes a third of the time.
  const auto run = [&](auto width) {
    for (int b = 0; b < Gt.columns; ++b)
      for (int a = b; a < Gt.columns; ++a) {
        T sum = Gt(0, a) * Gt(0, b);
        for (int k = 1; k < width; ++k) sum += Gt(k, a) * Gt(k, b);
        add(a, b, weight * sum);
      }
  };
  if constexpr (std::is_same_v<T, double>) {
    if (Gt.rows == 1) return run(std::integral_constant<int, 1>{});
    if (Gt.rows == 3) return run(std::integral_constant<int, 3>{});
    if (Gt.rows == 4) return run(std::integral_constant<int, 4>{});
  }
  // Short sums keep no vector unit busy, so a wide term is first formed by one product.
  if (Gt.rows <= 4 || Gt.columns < 16) return run(Gt.rows);
  std::vector<T> numbers(static_cast<size_t>(Gt.columns) * Gt.columns);
  const Matrix<T> product(numbers.data(), Gt.columns);
  gram(Gt, Form::Transposed, product);
  for (int b = 0; b < Gt.columns; ++b)
    for (int a = b; a < Gt.columns; ++a) add(a, b, weight * product(a, b));
}

// Adds terms weight × G Gᵀ to a dense matrix. Those with long columns are gathered into products.
template <class T>
class OuterSum {
 public:
  explicit OuterSum(const SchurEntries<T>& M) : M_(M) {}

  // Row k of G belongs to row support[k] of the matrix, and those ascend.
  void add(std::span<const int> support, Matrix<T> Gt, T weight) {
    if (support.size() <= kShort) return scatter(support, Gt, weight);
    const T root = sqrt(abs(weight));
    if (weight < 0.0) return addTo(subtracted_, support, Gt, root);
    if (support.size() <= kShort + M_.order / 6) return addTo(added_, support, Gt, root);
    for (int k = 0; k < Gt.rows; ++k) {
      gathered_.resize(gathered_.size() + M_.order);
      T* column = &gathered_[gathered_.size() - M_.order];
      for (int a = 0; a < Gt.columns; ++a) column[support[a]] = root * Gt(k, a);
      if (gathered_.size() == kColumnsAtOnce * M_.order) finishGathered();
    }
  }

  void finish() {
    finish(added_);
    finish(subtracted_);
    finishGathered();
  }

 private:
  static constexpr size_t kShort = 16, kColumnsAtOnce = 256;

  // Terms in a row often have nearly one support: a map of the same variables, and a bound of their
  // own. They are added as one term on the union, while that is at most this much longer.
  static constexpr double kSpread = 1.4;
  struct Batch {
    double sign;
    std::vector<int> support{};
    // The columns' own supports, and their numbers end to end.
    std::vector<std::span<const int>> columns{};
    std::vector<T> numbers{};
  };

  void scatter(std::span<const int> support, Matrix<T> Gt, T weight) {
    forEachOuterEntry(Gt, weight, [&](int a, int b, T value) {
      M_.add(support[a], support[b], value);
      if (!M_.symmetric && a != b) M_(support[b], support[a]) += value;
    });
  }

  void addTo(Batch& batch, std::span<const int> support, Matrix<T> Gt, T root) {
    united_.clear();
    std::ranges::set_union(batch.support, support, std::back_inserter(united_));
    const size_t shortest =
        batch.columns.empty() ? support.size() : std::min(support.size(), batch.columns[0].size());
    if (united_.size() > kSpread * shortest || batch.columns.size() >= kColumnsAtOnce) {
      finish(batch);
      united_.assign(support.begin(), support.end());
    }
    std::swap(batch.support, united_);
    for (int k = 0; k < Gt.rows; ++k) {
      batch.columns.push_back(support);
      for (int a = 0; a < Gt.columns; ++a) batch.numbers.push_back(root * Gt(k, a));
    }
  }

  void finish(Batch& batch) {
    if (batch.columns.empty()) return;
    spread_.assign(batch.columns.size() * batch.support.size(), T(0));
    const Matrix<T> Gt(spread_.data(), static_cast<int>(batch.columns.size()),
                       static_cast<int>(batch.support.size()));
    const T* number = batch.numbers.data();
    for (int k = 0; k < Gt.rows; ++k) {
      int a = 0;
      for (const int i : batch.columns[k]) {
        while (batch.support[a] != i) ++a;
        Gt(k, a) = *number++;
      }
    }
    scatter(batch.support, Gt, T(batch.sign));
    batch.support.clear();
    batch.columns.clear();
    batch.numbers.clear();
  }

  void finishGathered() {
    if (gathered_.empty()) return;
    const Matrix<T> A(gathered_.data(), M_.order, static_cast<int>(gathered_.size() / M_.order));
    if (M_.share) {
      std::vector<T> left, right;
      multiply(rowsOf(A, M_.share->rows, left), Form::Plain, rowsOf(A, M_.share->columns, right),
               Form::Transposed, M_.held(), true);
    } else if (M_.symmetric)
      gram(A, Form::Plain, M_.dense(), true);
    else
      multiply(A, Form::Plain, A, Form::Transposed, M_.dense(), true);
    gathered_.clear();
  }

  static Matrix<T> rowsOf(Matrix<T> A, const Share::Axis& axis, std::vector<T>& storage) {
    for (int k = 0; k < A.columns; ++k)
      for (int i : axis.own) storage.push_back(A(i, k));
    return {storage.data(), axis.size(), A.columns};
  }

  SchurEntries<T> M_;
  std::vector<T> gathered_, spread_;
  std::vector<int> united_;
  Batch added_{1}, subtracted_{-1};
};

}  // namespace conewalk
