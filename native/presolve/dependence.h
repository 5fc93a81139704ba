#pragma once

#include <algorithm>
#include <ranges>
#include <span>
#include <vector>

#include "presolve/gram_rank.h"

namespace conewalk {

// Vector k has the entries from starts[k] up to starts[k + 1].
struct SparseVectors {
  std::span<const int32_t> starts, keys;
  std::span<const double> values;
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
    if (suspects.size() < 2) return found;
    std::vector<double> work(keyCount_);
    for (Dependency& dependency : nominate(suspects))
      if (holds(dependency, work)) found.push_back(std::move(dependency));
    std::ranges::sort(found, {}, &Dependency::index);
    return found;
  }

 private:
  static constexpr double kResidualTolerance = 1e-11;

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

  // A Gram matrix squares distances, so it only nominates; the vectors themselves then decide.
  std::vector<Dependency> nominate(const std::vector<int>& suspects) const {
    std::vector<double> norms;
    Lists keysOf;
    for (int k : suspects) {
      norms.push_back(norm(values_.subspan(starts_[k], starts_[k + 1] - starts_[k])));
      forEachEntry(k, [&](int key, double) { keysOf.members.push_back(key); });
      keysOf.close();
    }
    ByKey vectors{static_cast<int>(suspects.size()), keysOf.transposed(keyCount_),
                  std::vector<double>(keysOf.members.size())};
    std::vector<size_t> next = vectors.users.starts;
    for (int i = 0; i < vectors.count; ++i)
      forEachEntry(suspects[i],
                   [&](int key, double value) { vectors.values[next[key]++] = value / norms[i]; });

    std::vector<Dependency> nominees = nearlyDependent(vectors);
    for (auto& [index, combination] : nominees) {
      for (auto& [other, coefficient] : combination) {
        coefficient *= norms[index] / norms[other];
        other = suspects[other];
      }
      index = suspects[index];
      std::ranges::sort(combination);
    }
    return nominees;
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
