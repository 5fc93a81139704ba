#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "problem/operator.h"

namespace conewalk {

// Constraint matrices, each written as a short sum of products l rᵀ of sparse vectors. Then
// U Aᵢ Vᵀ = Σ (U l)(V r)ᵀ costs in proportion to the number of terms.
template <class T>
class OuterProducts {
 public:
  struct Vector {
    size_t first, count;
  };
  struct Term {
    Vector left, right;
  };

  explicit OuterProducts(const Pattern& pattern) : pattern_(pattern), rows_(pattern.order) {}

  // Appends the shortest of three ways to write the matrix, and returns its terms' range.
  std::pair<size_t, size_t> append(Slice<T> slice) {
    const size_t first = terms_.size();
    listRows(slice);
    if (!appendRankOne() && !appendCover()) appendRows();
    for (int i : support_) rows_[i].clear();
    return {first, terms_.size() - first};
  }

  const Term& operator[](size_t index) const { return terms_[index]; }

  // out = A v
  void multiply(Matrix<T> A, Vector v, T* out) const {
    std::fill_n(out, A.rows, T(0));
    addColumns(A, v.count, &indices_[v.first], &weights_[v.first], out);
  }

 private:
  struct Entry {
    int index;
    T value;
  };
  using Row = std::vector<Entry>;

  void listRows(Slice<T> slice) {
    support_.clear();
    const auto add = [this](int i, int j, T value) {
      if (rows_[i].empty()) support_.push_back(i);
      rows_[i].push_back({j, value});
    };
    for (size_t e = 0; e < slice.size(); ++e) {
      const int i = pattern_.row[slice.place(e)], j = pattern_.column[slice.place(e)];
      add(i, j, slice.values[e]);
      if (i != j) add(j, i, slice.values[e]);
    }
  }

  // A = a aᵀ / a₁, for its first nonzero row a. Rows list their entries in ascending order.
  bool appendRankOne() {
    const size_t size = support_.size();
    for (int i : support_)
      if (rows_[i].size() != size) return false;
    const Row& a = rows_[*std::min_element(support_.begin(), support_.end())];
    Row scaled = a;
    for (Entry& entry : scaled) entry.value /= a[0].value;
    const T rounding = 4 * std::numeric_limits<T>::epsilon();
    for (const auto& [i, value] : a)
      for (size_t k = 0; k < size; ++k)
        if (abs(rows_[i][k].value - value * scaled[k].value) > rounding * abs(rows_[i][k].value))
          return false;
    terms_.push_back({store(a), store(scaled)});
    return true;
  }

  // A = Σ (a eᵢᵀ + eᵢ aᵀ) over a few rows i that meet every entry, as in a Lyapunov term.
  bool appendCover() {
    std::stable_sort(support_.begin(), support_.end(),
                     [this](int i, int j) { return rows_[i].size() > rows_[j].size(); });
    std::vector<std::pair<int, Row>> cover;
    covered_.resize(pattern_.order);
    for (int i : support_) {
      Row a;
      for (const auto& [j, value] : rows_[i])
        if (!covered_[j]) a.push_back({j, j == i ? value * 0.5 : value});
      covered_[i] = true;
      if (!a.empty()) cover.emplace_back(i, std::move(a));
    }
    for (int i : support_) covered_[i] = false;
    if (2 * cover.size() >= support_.size()) return false;
    for (const auto& [i, row] : cover) {
      const Vector a = store(row), unit = store({{i, T(1)}});
      terms_.push_back({a, unit});
      terms_.push_back({unit, a});
    }
    return true;
  }

  // A = Σ aᵢ eᵢᵀ over its nonzero rows.
  void appendRows() {
    for (int i : support_) terms_.push_back({store(rows_[i]), store({{i, T(1)}})});
  }

  Vector store(const Row& row) {
    const Vector vector{indices_.size(), row.size()};
    for (const auto& [index, value] : row) {
      indices_.push_back(index);
      weights_.push_back(value);
    }
    return vector;
  }

  const Pattern& pattern_;
  std::vector<Term> terms_;
  std::vector<int> indices_;
  std::vector<T> weights_;
  // The matrix being appended.
  std::vector<Row> rows_;
  std::vector<int> support_;
  std::vector<bool> covered_;
};

}  // namespace conewalk
