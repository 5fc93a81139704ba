#pragma once

#include <limits>

#include "cones/cone_product.h"
#include "schur/newton_system.h"
#include "sparse/substitution.h"

namespace conewalk {

// One sparse quasi-definite matrix, which is factored without pivoting. As in the dense system,
// M + B D Bᵀ stands for M, and each diagonal entry is shifted by a few roundings.
template <class T>
class SparseSystem : public NewtonSystem<T> {
 public:
  SparseSystem(ConeProduct<T>& cones, const SparsePlan& plan)
      : cones_(cones),
        terms_(cones.terms()),
        couplings_(terms_.couplings),
        plan_(plan),
        shape_(plan.shape),
        factor_(shape_),
        substitution_(factor_),
        shifts_(shape_.order()),
        permuted_(shape_.order()),
        diagonal_(shape_.order()) {
    // Ordering has left a large graph's memory behind.
    if (plan.pairs > kManyPairs) trimHeap();
    locateTerms();
  }

  void factor() override {
    assemble();
    const InPhase phase(Phase::SchurFactor);
    factor_.factor([this](int k, T pivot, T gain) -> T {
      const T shift = shifts_[k] + kShift * gain;
      if (pivot > -0.75 * shift) return pivot + shift;
      // Rounding has swamped this pivot. A generous one keeps the error from growing.
      return std::max<T>(-100 * pivot, kGenerous * shift);
    });
    if (!std::isfinite(toDouble(norm(factor_.inverses()))))
      throw Breakdown("the Schur matrix could not be factored");
  }

  void solve(T* x) override {
    const int m = couplings_.constraints;
    const auto& free = couplings_.freeTerms;
    const auto at = [this](int node) -> T& { return permuted_[shape_.position[node]]; };
    clear(permuted_);
    for (size_t k = 0; k < free.size(); ++k) {
      const int t = free[k];
      if (plan_.isMultipliedOut[t]) terms_.addTo(t, terms_.weights[t] * x[m + k], x);
      at(plan_.firstNode[t]) = x[m + k];
    }
    for (int i = 0; i < m; ++i) at(i) = x[i];
    substitution_.solve(permuted_.data());
    for (int i = 0; i < m; ++i) x[i] = at(i);
    for (size_t k = 0; k < free.size(); ++k) x[m + k] = at(plan_.firstNode[free[k]]);
  }

 private:
  // A shift must outweigh the rounding in a pivot, which is a long sum. Where the border alone
  // makes the matrix definite, the error is that rounding over the shift, so there it is larger.
  static inline const T kShift = 40 * std::numeric_limits<T>::epsilon();
  static inline const T kBorderShift = sqrt(kShift * sqrt(std::numeric_limits<T>::epsilon())) / 8;
  static constexpr double kGenerous = 1e6, kManyPairs = 5e5;

  bool isFree(int t) const { return couplings_.terms[t].kind == Couplings::Kind::Free; }
  int nodesOf(int t) const { return plan_.firstNode[t] < 0 ? 0 : couplings_.terms[t].width; }

  std::span<T> assembledOf(int t) {
    return {assembled_.data() + firstAssembled_[t], firstAssembled_[t + 1] - firstAssembled_[t]};
  }

  void locateTerms() {
    for (const auto& panel : shape_.panels)
      for (int j = 0; j < panel.width; ++j)
        diagonal_[panel.first + j] = panel.values + static_cast<size_t>(j) * (panel.height + 1);
    for (int t = 0; t < couplings_.size(); ++t) {
      const size_t length = couplings_.supports[t].size();
      const size_t pairs = plan_.isMultipliedOut[t] ? packedSize(static_cast<int>(length)) : 0;
      firstPlace_.push_back(firstPlace_.back() + nodesOf(t) * length + pairs);
      firstAssembled_.push_back(firstAssembled_.back() + (couplings_.terms[t].width ? 0 : pairs));
    }
    assembled_ = Buffer<T>(firstAssembled_.back());
    places_ = Buffer<size_t>(firstPlace_.back());
    parallelRanges(couplings_.size(), 10.0 * places_.size(), 8, [&](size_t first, size_t end) {
      for (int t = static_cast<int>(first); t < static_cast<int>(end); ++t) {
        size_t* place = places_.data() + firstPlace_[t];
        for (int k = 0; k < nodesOf(t); ++k)
          for (int i : couplings_.supports[t]) *place++ = shape_.locate(plan_.firstNode[t] + k, i);
        if (plan_.isMultipliedOut[t]) shape_.locatePairs(couplings_.supports[t], place);
      }
    });
  }

  void assemble() {
    const InPhase phase(Phase::Assembly);
    cones_.forEach([this](const auto& part) {
      std::span<T> own = assembledOf(part.term);
      if (own.empty()) return;
      clear(own);
      const int length = static_cast<int>(couplings_.supports[part.term].size());
      part.cone->addToSchur({length, true, own.data(), true});
    });
    Buffer<T>& K = factor_.values();
    clear(K);
    clear(shifts_);
    for (int t = 0; t < couplings_.size(); ++t)
      if (!isFree(t)) addTerm(t);
    for (int t : couplings_.freeTerms)
      terms_.weights[t] =
          terms_.balancedWeight(t, [&](int i) { return K[diagonal_[shape_.position[i]]]; });
    for (int t : couplings_.freeTerms) addTerm(t);
    for (size_t k = 0; k < shifts_.size(); ++k) {
      shifts_[k] += kShift * abs(K[diagonal_[k]]);
      if (shifts_[k] == 0.0) shifts_[k] = 1.0;
    }
  }

  void addTerm(int t) {
    T* K = factor_.values().data();
    const size_t* place = places_.data() + firstPlace_[t];
    const Matrix<T> Gt = terms_.G(t);
    const T weight = terms_.weights[t];
    for (int k = 0; k < nodesOf(t); ++k) {
      const int own = shape_.position[plan_.firstNode[t] + k];
      if (isFree(t))
        shifts_[own] = kShift / weight;
      else
        K[diagonal_[own]] = -1.0 / weight;
      for (int a = 0; a < Gt.columns; ++a) K[*place++] = Gt(k, a);
      for (int a = 0; a < Gt.columns && !plan_.isMultipliedOut[t]; ++a)
        shifts_[shape_.position[couplings_.supports[t][a]]] +=
            kBorderShift * abs(weight) * Gt(k, a) * Gt(k, a);
    }
    if (Gt.rows == 0)
      for (const T& value : assembledOf(t)) K[*place++] += value;
    else if (plan_.isMultipliedOut[t])
      forEachOuterEntry(Gt, weight, [&](int, int, T value) { K[*place++] += value; });
  }

  ConeProduct<T>& cones_;
  Terms<T>& terms_;
  const Couplings& couplings_;
  const SparsePlan& plan_;
  const FactorShape& shape_;
  SparseFactor<T> factor_;
  Substitution<T> substitution_;
  Buffer<T> shifts_, permuted_;
  // Where each position's diagonal entry is.
  std::vector<size_t> diagonal_;
  Buffer<T> assembled_;
  // Where the terms' entries go, one term after another.
  Buffer<size_t> places_;
  std::vector<size_t> firstPlace_{0}, firstAssembled_{0};
};

}  // namespace conewalk
