#pragma once

#include "cones/semidefinite_cone.h"
#include "linalg/folded.h"
#include "schur/real_form_assembler.h"

namespace conewalk {

// A Hermitian block, worked on as its real form, for what the complex kernels lack: more digits,
// the other directions, and a sparse factor. The steps are the same, and the iterates stay folded.
template <class T>
class RealFormCone : public Cone<T> {
 public:
  RealFormCone(const Pattern& pattern, const std::vector<Slice<T>>& slices, Direction direction,
               Scratch<T>& scratch, AssemblyScratch<T>& assemblyScratch)
      : n_(pattern.order),
        form_(pattern),
        scratch_(scratch),
        cone_(form_.pattern(), {}, direction, scratch, assemblyScratch),
        assembler_(realFormAssembler(form_, slices, scratch, assemblyScratch)),
        X_(2 * n_),
        Y_(form_.pattern().size()) {}

  bool factorPrimal(const T* X, T alpha, const T* dX) override {
    return cone_.factorPrimal(Dense(*this, X), alpha, Dense(*this, dX));
  }
  bool factorDual(const T* Y, T alpha, const T* dY) override {
    return cone_.factorDual(OnPlaces(*this, Y), alpha, OnPlaces(*this, dY));
  }

  void settle(T* X, const T* Y) override {
    unfoldInto(X_, X);
    form_.unfold(Y, Y_.data());
    cone_.settle(X_.data, Y_.data());
  }

  // A real form has each eigenvalue twice.
  T squaredDistanceFromCentre(T mu) override { return 0.5 * cone_.squaredDistanceFromCentre(mu); }

  void linearise() override { cone_.linearise(); }
  void addToSchur(const SchurEntries<T>& M) override { assembler_.add(cone_.schurOperator(), M); }
  void setSecondOrder(T* dX, const T* dY) override {
    cone_.setSecondOrder(Dense(*this, dX), OnPlaces(*this, dY));
  }

  void primalStep(Aim<T> aim, const T* dY, Extent extent, T* dX) override {
    foldInto(dX, [&](T* out) { cone_.primalStep(aim, OnPlaces(*this, dY), extent, out); });
  }
  void apply(const T* V, T* out) override {
    foldInto(out, [&](T* whole) { cone_.apply(OnPlaces(*this, V), whole); });
  }
  void findCentring(Centring aim, const T* dX, const T* dY, T* out) override {
    foldInto(out, [&](T* whole) {
      cone_.findCentring(aim, Dense(*this, dX), OnPlaces(*this, dY), whole);
    });
  }

  double flopsToApplyH() const override { return cone_.flopsToApplyH(); }
  double flopsToAssemble() const override { return assembler_.flops(); }
  double flopsToCentre() const override { return cone_.flopsToCentre(); }

  double primalBound(T* dX, BoundSearch search) override {
    return cone_.primalBound(Dense(*this, dX), search);
  }
  double dualBound(const T* dY, BoundSearch search) override {
    return cone_.dualBound(OnPlaces(*this, dY), search);
  }

  void addDeviation(T* dX, const T* dY, T mu, Deviation<T>& deviation) override {
    Deviation<T> twice;
    cone_.addDeviation(Dense(*this, dX), OnPlaces(*this, dY), mu, twice);
    deviation.secondOrder += 0.5 * twice.secondOrder;
    for (size_t k = 0; k < twice.quartic.size(); ++k)
      deviation.quartic[k] += 0.5 * twice.quartic[k];
  }

 private:
  static void unfoldInto(Matrix<T> D, const T* X) {
    unfold(D.rows / 2, X, D);
    mirrorLower(D);
  }

  // The real form of an argument, for the length of one call.
  struct Dense {
    typename Scratch<T>::Lease lease;
    Dense(RealFormCone& cone, const T* X) : lease(cone.scratch_.take(2 * cone.n_)) {
      unfoldInto(lease, X);
    }
    operator T*() const { return lease.data; }
  };
  struct OnPlaces {
    typename Scratch<T>::Lease lease;
    OnPlaces(RealFormCone& cone, const T* V)
        : lease(cone.scratch_.take(static_cast<int>(cone.Y_.size()), 1)) {
      cone.form_.unfold(V, lease.data);
    }
    operator T*() const { return lease.data; }
  };

  template <class Write>
  void foldInto(T* out, Write write) {
    const auto whole = scratch_.take(2 * n_);
    // A step may be wanted on some entries only.
    whole.setZero();
    write(whole.data);
    fold<T, Matrix<T>>(n_, whole, out);
  }

  int n_;
  const RealForm form_;
  Scratch<T>& scratch_;
  SemidefiniteCone<T> cone_;
  BlockAssembler<T> assembler_;
  SquareMatrix<T> X_;
  Buffer<T> Y_;
};

}  // namespace conewalk
