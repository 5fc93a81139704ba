#pragma once

#include <vector>

#include "linalg/dense.h"
#include "problem/block_data.h"
#include "schur/schur_entries.h"

namespace conewalk {

// The operator A on scalar variables, as one sparse column of constraints for each variable.
template <class T>
class LinearColumns {
 public:
  struct Entry {
    int constraint;
    T value;
  };

  explicit LinearColumns(size_t count = 0) : columns_(count) {}

  // A column's entries must come in ascending order.
  void add(size_t column, int constraint, T value) {
    columns_[column].push_back({constraint, value});
  }

  void append(const BlockData<T>& data) {
    const size_t first = columns_.size();
    columns_.resize(first + data.pattern.size());
    for (size_t k = 0; k < data.sliceCount(); ++k) {
      const Slice<T> slice = data.slice(k);
      for (size_t e = 0; e < slice.places.size(); ++e)
        add(first + slice.places[e], slice.constraint, slice.values[e]);
    }
  }

  int size() const { return static_cast<int>(columns_.size()); }
  // Ascending by constraint.
  const std::vector<Entry>& operator[](int k) const { return columns_[k]; }

  T dotWith(int k, const T* y) const {
    T sum = 0;
    for (const auto& [i, value] : columns_[k]) sum += value * y[i];
    return sum;
  }

  // out += factor × column k
  void addTo(int k, T factor, T* out) const {
    for (const auto& [i, value] : columns_[k]) out[i] += factor * value;
  }

  // M += Σ weight(k) aₖ aₖᵀ, for positive weights. Dense columns are gathered into one product.
  template <class Weight>
  void addOuterProducts(Weight weight, const SchurEntries<T>& M) const {
    std::vector<T> gathered;
    for (int k = 0; k < size(); ++k) {
      if (M.pattern || columns_[k].size() <= 16 + static_cast<size_t>(M.order) / 6) {
        addSparse(columns_[k], weight(k), M);
        continue;
      }
      gathered.resize(gathered.size() + M.order);
      addTo(k, sqrt(weight(k)), &gathered[gathered.size() - M.order]);
      if (gathered.size() == kColumnsAtOnce * M.order) flush(gathered, M);
    }
    if (!gathered.empty()) flush(gathered, M);
  }

 private:
  static constexpr size_t kColumnsAtOnce = 256;

  static void addSparse(const std::vector<Entry>& a, T weight, const SchurEntries<T>& M) {
    for (size_t k = 0; k < a.size(); ++k) {
      const T factor = weight * a[k].value;
      for (size_t l = M.symmetric ? k : 0; l < a.size(); ++l)
        M(a[l].constraint, a[k].constraint) += factor * a[l].value;
    }
  }

  static void flush(std::vector<T>& gathered, const SchurEntries<T>& M) {
    const Matrix<T> A(gathered.data(), M.order, static_cast<int>(gathered.size() / M.order));
    if (M.symmetric)
      gram(A, Form::Plain, M.dense(), true);
    else
      multiply(A, Form::Plain, A, Form::Transposed, M.dense(), true);
    gathered.clear();
  }

  std::vector<std::vector<Entry>> columns_;
};

}  // namespace conewalk
