#pragma once

#include "cones/deviation.h"
#include "directions/scaling.h"

namespace conewalk {

// The right-hand side of the complementarity equation (28).
template <class T>
struct Aim {
  T target;          // σμ
  bool secondOrder;  // whether to include the term from setSecondOrder
  // Whether this is the response to Δτ = τ, whose ΔY leaves out Y itself. Then ΔX = −H(Y + ΔY),
  // which for a cone is what a target of 0 gives, since H(Y) = X.
  bool isAlongTau = false;
};

// The longest step that keeps a matrix positive definite is sought no further than `cap`, and may
// be underestimated by the fraction `accuracy`.
struct BoundSearch {
  double cap, accuracy;
};

// Gondzio's centrality correction: after steps of these lengths, the eigenvalues of X Y should lie
// between `low` and `high`.
struct Centring {
  double primal, dual, low, high;

  // The change that an eigenvalue needs. Very large ones do no harm, and would swamp the rest.
  double shift(double product) const {
    return std::max(std::clamp(product, low, high) - product, -high);
  }
};

// What one large block, or a run of small ones, contributes to an iteration. X and ΔX are dense; Y
// and ΔY lie on the places.
template <class T>
class Cone {
 public:
  virtual ~Cone() = default;

  // Factor X + α ΔX or Y + α ΔY; false when that is not positive definite.
  virtual bool factorPrimal(const T* X, T alpha, const T* dX) = 0;
  virtual bool factorDual(const T* Y, T alpha, const T* dY) = 0;

  // The rest refers to the point that was factored last, which this call must name.
  virtual void settle(T* X, const T* Y) = 0;
  // ‖Y^½ X Y^½ − μ I‖². This and `addDeviation` serve the paper's method, on symmetric cones.
  virtual T squaredDistanceFromCentre(T /* mu */) { refuse(); }

  // The rest needs this call too. It brings the cone's `Terms` up to date.
  virtual void linearise() = 0;
  // For a cone whose term is assembled instead.
  virtual void addToSchur(const SchurEntries<T>&) {}
  virtual void setSecondOrder(T* dX, const T* dY) = 0;
  // ΔX from (28), given ΔY.
  virtual void primalStep(Aim<T> aim, const T* dY, Extent extent, T* dX) = 0;
  // out = H(V)
  virtual void apply(const T* V, T* out) = 0;
  // Roughly, with passes over memory counted as the flops that a product does in the same time.
  virtual double flopsToApplyH() const = 0;

  // The same for `addToSchur`, and for `findCentring`.
  virtual double flopsToAssemble() const { return 0; }
  virtual double flopsToCentre() const { return 0; }
  // Writes the change of ΔX that would make those shifts, if the cone has that on offer.
  virtual void findCentring(Centring, const T* /* dX */, const T* /* dY */, T* /* out */) {}

  virtual double primalBound(T* dX, BoundSearch search) = 0;
  virtual double dualBound(const T* dY, BoundSearch search) = 0;
  virtual void addDeviation(T* /* dX */, const T* /* dY */, T /* mu */, Deviation<T>&) { refuse(); }

 private:
  [[noreturn]] static void refuse() { throw std::logic_error("this cone is not symmetric"); }
};

}  // namespace conewalk
