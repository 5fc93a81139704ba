#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <ranges>
#include <span>
#include <unordered_map>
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

  // Ascending by index. `repeatsFirst` changes only the time, and which of two repeats is named.
  std::vector<Dependency> find(bool repeatsFirst) const {
    if (areIndependentOnFewKeys()) return {};
    std::vector<int> all(starts_.size() - 1), suspects;
    std::iota(all.begin(), all.end(), 0);
    all = withoutOwnEntries(all);
    std::vector<Dependency> found = repeatsFirst ? takeRepeats(all) : std::vector<Dependency>{};
    for (int k : found.empty() ? all : withoutOwnEntries(all))
      if (starts_[k] == starts_[k + 1])
        found.push_back({k, {}});
      else
        suspects.push_back(k);
    std::vector<double> work(keyCount_);
    if (suspects.size() >= 2)
      for (Dependency& dependency : nominate(suspects, keyCount_)) {
        Dependency brief = withoutFaintTerms(dependency);
        if (brief.combination.size() < dependency.combination.size() && holds(brief, work))
          found.push_back(std::move(brief));
        else if (holds(dependency, work))
          found.push_back(std::move(dependency));
      }
    std::ranges::sort(found, {}, &Dependency::index);
    return found;
  }

 private:
  static constexpr double kResidualTolerance = 1e-11;

  template <class Visit>
  void forEachEntry(int k, Visit visit) const {
    for (int e = starts_[k]; e < starts_[k + 1]; ++e) visit(keys_[e], values_[e]);
  }

  double lengthOf(int k) const {
    return norm(values_.subspan(starts_[k], starts_[k + 1] - starts_[k]));
  }

  // The Gram matrix's rounding gives faint terms to vectors that have no part in a dependency.
  Dependency withoutFaintTerms(Dependency dependency) const {
    const double faint = 100 * kResidualTolerance * lengthOf(dependency.index);
    std::erase_if(dependency.combination, [&](const auto& term) {
      return abs(term.second) * lengthOf(term.first) < faint;
    });
    return dependency;
  }

  // A vector with a key that no other has is independent. Removing it may expose more such.
  std::vector<int> withoutOwnEntries(const std::vector<int>& vectors) const {
    // While a key has one user, userXor is that user.
    std::vector<int> users(keyCount_), userXor(keyCount_), pending, suspects;
    for (int k : vectors)
      forEachEntry(k, [&](int key, double) {
        ++users[key];
        userXor[key] ^= k;
      });
    for (int key = 0; key < keyCount_; ++key)
      if (users[key] == 1) pending.push_back(userXor[key]);
    std::vector<bool> independent(starts_.size());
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
    for (int k : vectors)
      if (!independent[k]) suspects.push_back(k);
    return suspects;
  }

  // Long dense vectors are nearly always independent on their first keys already.
  bool areIndependentOnFewKeys() const {
    const size_t count = starts_.size() - 1, few = 2 * count + 16;
    if (count < 2 || static_cast<size_t>(keyCount_) < 2 * few ||
        2 * keys_.size() < count * keyCount_ ||
        std::ranges::adjacent_find(starts_) != starts_.end())
      return false;
    std::vector<int> all(count);
    std::iota(all.begin(), all.end(), 0);
    return nominate(all, static_cast<int>(few)).empty();
  }

  // Takes out the vectors that are ± an earlier one, as the equalities of a symmetric matrix are.
  std::vector<Dependency> takeRepeats(std::vector<int>& vectors) const {
    std::vector<Dependency> repeats;
    std::unordered_map<uint64_t, int> firstWith;
    std::erase_if(vectors, [&](int k) {
      const int first = starts_[k], length = starts_[k + 1] - first;
      if (length == 0) return false;
      uint64_t hash = length;
      forEachEntry(k, [&](int key, double value) {
        hash = (hash ^ key ^ std::bit_cast<uint64_t>(std::copysign(1.0, values_[first]) * value)) *
               0x9e3779b97f4a7c15;
        hash ^= hash >> 29;
      });
      const int other = firstWith.try_emplace(hash, k).first->second, from = starts_[other];
      if (other == k || starts_[other + 1] - from != length) return false;
      const double sign = values_[first] == values_[from] ? 1 : -1;
      for (int e = 0; e < length; ++e)
        if (keys_[first + e] != keys_[from + e] || values_[first + e] != sign * values_[from + e])
          return false;
      repeats.push_back({k, {{other, sign}}});
      return true;
    });
    return repeats;
  }

  // Only the first keys count. A Gram matrix squares distances, so it only nominates; the vectors
  // themselves then decide.
  std::vector<Dependency> nominate(const std::vector<int>& suspects, int keyCount) const {
    std::vector<double> norms;
    Lists keysOf;
    for (int k : suspects) {
      norms.push_back(lengthOf(k));
      forEachEntry(k, [&](int key, double) {
        if (key < keyCount) keysOf.members.push_back(key);
      });
      keysOf.close();
    }
    ByKey vectors{static_cast<int>(suspects.size()), keysOf.transposed(keyCount),
                  std::vector<double>(keysOf.members.size())};
    std::vector<size_t> next = vectors.users.starts;
    for (int i = 0; i < vectors.count; ++i)
      forEachEntry(suspects[i], [&](int key, double value) {
        if (key < keyCount) vectors.values[next[key]++] = value / norms[i];
      });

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
