#pragma once

#include <algorithm>
#include <ranges>
#include <span>
#include <vector>

#include "linalg/dense.h"
#include "schur/linear_columns.h"

namespace conewalk {

// Vector k has the entries from starts[k] up to starts[k + 1].
struct SparseVectors {
  std::span<const int32_t> starts, keys;
  std::span<const double> values;
};

// Vector `index` is this combination of independent ones, to rounding.
struct Dependency {
  int index;
  std::vector<std::pair<int, double>> combination;
};

class DependenceSearch {
 public:
  explicit DependenceSearch(const SparseVectors& vectors)
      : starts_(vectors.starts), values_(vectors.values), keys_(vectors.keys.size()) {
    // Keys are numbered afresh, so that tables by key are no longer than the data.
    Buffer<int> numbers(keys_.empty() ? 0 : size_t{1} + std::ranges::max(vectors.keys));
    for (size_t e = 0; e < keys_.size(); ++e) {
      int& number = numbers[vectors.keys[e]];
      if (number == 0) number = ++keyCount_;
      keys_[e] = number - 1;
    }
  }

  // Ascending by index.
  std::vector<Dependency> find() const {
    std::vector<Dependency> found;
    std::vector<int> suspects;
    for (int k : withoutOwnEntries())
      if (starts_[k] == starts_[k + 1])
        found.push_back({k, {}});
      else
        suspects.push_back(k);
    if (suspects.size() < 2 || suspects.size() > kLargestGramOrder) return found;
    std::vector<double> work(keyCount_);
    for (Dependency& dependency : nominate(suspects))
      if (holds(dependency, work)) found.push_back(std::move(dependency));
    std::ranges::sort(found, {}, &Dependency::index);
    return found;
  }

 private:
  // A Gram matrix squares distances, so it only nominates; the vectors themselves then decide.
  static constexpr double kGramTolerance = 1e-12, kResidualTolerance = 1e-11;
  static constexpr double kNegligibleCoefficient = 1e-12;
  // The Gram matrix is dense. Past this, dependence is left to the shift of the Schur matrix.
  static constexpr size_t kLargestGramOrder = 12000;

  template <class Visit>
  void forEachEntry(int k, Visit visit) const {
    for (int e = starts_[k]; e < starts_[k + 1]; ++e) visit(keys_[e], values_[e]);
  }

  // A vector with a key that no other has is independent. Removing it may expose more such.
  std::vector<int> withoutOwnEntries() const {
    const int count = static_cast<int>(starts_.size()) - 1;
    // While a key has one user, userXor is that user.
    std::vector<int> users(keyCount_), userXor(keyCount_), pending, suspects;
    for (int k = 0; k < count; ++k)
      forEachEntry(k, [&](int key, double) {
        ++users[key];
        userXor[key] ^= k;
      });
    for (int key = 0; key < keyCount_; ++key)
      if (users[key] == 1) pending.push_back(userXor[key]);
    std::vector<bool> independent(count);
    while (!pending.empty()) {
      const int k = pending.back();
      pending.pop_back();
      if (independent[k]) continue;
      independent[k] = true;
      forEachEntry(k, [&](int key, double) {
        userXor[key] ^= k;
        if (--users[key] == 1) pending.push_back(userXor[key]);
      });
    }
    for (int k = 0; k < count; ++k)
      if (!independent[k]) suspects.push_back(k);
    return suspects;
  }

  // What a pivoted Cholesky factorisation of the normalised vectors' Gram matrix leaves over.
  std::vector<Dependency> nominate(const std::vector<int>& suspects) const {
    std::vector<double> norms;
    for (int k : suspects)
      norms.push_back(norm(values_.subspan(starts_[k], starts_[k + 1] - starts_[k])));
    const SquareMatrix<double> G(static_cast<int>(suspects.size()));
    fillGram(suspects, norms, G);
    std::vector<int> order(G.rows);
    const int rank = pivotedCholesky(G, kGramTolerance, order.data());
    // Back substitution turns G(d, k) into the coefficient of vector order[k] in vector order[d].
    const size_t dependent = G.rows - rank;
    for (int k = rank; dependent > 0 && k-- > 0;) {
      for (int l = k + 1; l < rank; ++l) axpy(dependent, -G(l, k), &G(rank, l), &G(rank, k));
      scale(dependent, 1 / G(k, k), &G(rank, k));
    }
    std::vector<Dependency> nominees;
    for (int d = rank; d < G.rows; ++d) {
      Dependency& nominee = nominees.emplace_back(Dependency{suspects[order[d]], {}});
      for (int k = 0; k < rank; ++k)
        if (abs(G(d, k)) > kNegligibleCoefficient)
          nominee.combination.emplace_back(suspects[order[k]],
                                           G(d, k) * norms[order[d]] / norms[order[k]]);
      std::ranges::sort(nominee.combination);
    }
    return nominees;
  }

  void fillGram(const std::vector<int>& chosen, const std::vector<double>& norms,
                Matrix<double> G) const {
    LinearColumns<double> byKey(keyCount_);
    for (int i = 0; i < G.rows; ++i)
      forEachEntry(chosen[i], [&](int key, double value) { byKey.add(key, i, value / norms[i]); });
    byKey.addOuterProducts([](int) { return 1.0; }, {G.rows, true, G.data, nullptr});
  }

  // `work` is zero before and after.
  bool holds(const Dependency& dependency, std::vector<double>& work) const {
    auto terms = dependency.combination;
    terms.emplace_back(dependency.index, -1);
    double size = 0, residual = 0;
    for (const auto& term : terms)
      forEachEntry(term.first, [&](int key, double value) {
        work[key] += term.second * value;
        size = std::max(size, abs(term.second * value));
      });
    for (const auto& term : terms)
      forEachEntry(term.first, [&](int key, double) {
        residual = std::max(residual, abs(std::exchange(work[key], 0)));
      });
    return residual <= kResidualTolerance * size;
  }

  std::span<const int32_t> starts_;
  std::span<const double> values_;
  std::vector<int> keys_;
  int keyCount_ = 0;
};

}  // namespace conewalk
