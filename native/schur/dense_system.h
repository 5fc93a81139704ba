#pragma once

#include <cmath>
#include <vector>

#include "cones/cone_product.h"
#include "schur/newton_system.h"
#include "schur/schur_matrix.h"

namespace conewalk {

// Adds every cone's part of M.
template <class T>
void assembleSchur(ConeProduct<T>& cones, const SchurEntries<T>& M) {
  Terms<T>& terms = cones.terms();
  const Couplings& couplings = terms.couplings;
  for (const auto& part : cones) part.cone->addToSchur(M);
  OuterSum<T> sum(M);
  for (int t = 0; t < couplings.size(); ++t)
    if (couplings.terms[t].width > 0 && couplings.terms[t].kind != Couplings::Kind::Free)
      sum.add(couplings.supports[t], terms.G(t), terms.weights[t]);
  sum.finish();
}

// A dense M, and the dense complement of the free variables. M alone may be singular, so M + B D Bᵀ
// is factored instead, which leaves the solution unchanged.
template <class T, class Schur = SchurMatrix<T>>
class DenseSystem : public NewtonSystem<T> {
 public:
  DenseSystem(ConeProduct<T>& cones, bool symmetric)
      : cones_(cones),
        terms_(cones.terms()),
        free_(terms_.couplings.freeTerms),
        m_(terms_.couplings.constraints),
        count_(static_cast<int>(free_.size())),
        D_(count_),
        M_(m_, symmetric),
        complement_(count_, symmetric) {}

  void factor() override {
    M_.factor([this](const SchurEntries<T>& M) { assemble(M); });
    if (count_ > 0) factorComplement();
  }

  bool factorCoarsely() override {
    return count_ == 0 && M_.factorCoarsely([this](const SchurEntries<T>& M) { assemble(M); });
  }

  void solve(T* x) override {
    if (count_ == 0) return M_.solve(x);
    std::vector<T> correction(x, x + m_ + count_);
    solveOnce(x, x + m_);
    // Bᵀ Δy is cheap to refine here, without the operator.
    std::fill_n(correction.data(), m_, T(0));
    for (int k = 0; k < count_; ++k) correction[m_ + k] -= terms_.dotWith(free_[k], x);
    solveOnce(correction.data(), correction.data() + m_);
    axpy(correction.size(), T(1), correction.data(), x);
  }

 private:
  void assemble(const SchurEntries<T>& M) {
    const Couplings& couplings = terms_.couplings;
    assembleSchur(cones_, M);
    if (count_ == 0) return;
    const std::vector<T> diagonal = M_.diagonal();
    for (int k = 0; k < count_; ++k)
      D_[k] = terms_.balancedWeight(free_[k], [&](int i) { return diagonal[i]; });
    OuterSum<T> sum(M);
    for (int k = 0; k < count_; ++k)
      sum.add(couplings.supports[free_[k]], terms_.G(free_[k]), D_[k]);
    sum.finish();
  }

  void factorComplement() {
    const InPhase phase(Phase::SchurFactor);
    Buffer<T> storage(static_cast<size_t>(m_) * count_);
    const Matrix<T> W(storage.data(), m_, count_);
    for (int k = 0; k < count_; ++k) terms_.addTo(free_[k], 1, W.column(k));
    M_.solveFirstFactor(W);
    complement_.factor([&](const SchurEntries<T>& entries) {
      const Matrix<T> S = entries.dense();
      if (M_.hasTwoFactors()) return gram(W, Form::Transposed, S);
      for (int j = 0; j < S.rows; ++j)
        for (int i = 0; i < S.rows; ++i) S(i, j) = terms_.dotWith(free_[i], W.column(j));
    });
  }

  // e becomes Δy, and v becomes Δx.
  void solveOnce(T* e, T* v) {
    for (int k = 0; k < count_; ++k) terms_.addTo(free_[k], D_[k] * v[k], e);
    std::vector<T> z(e, e + m_);
    M_.solve(z.data());
    for (int k = 0; k < count_; ++k) v[k] = terms_.dotWith(free_[k], z.data()) - v[k];
    complement_.solve(v);
    for (int k = 0; k < count_; ++k) terms_.addTo(free_[k], -v[k], e);
    M_.solve(e);
  }

  ConeProduct<T>& cones_;
  Terms<T>& terms_;
  const std::vector<int>& free_;
  int m_, count_;
  std::vector<T> D_;
  Schur M_;
  SchurMatrix<T> complement_;
};

}  // namespace conewalk
