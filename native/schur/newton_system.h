#pragma once

namespace conewalk {

// The norms of the errors that refinement may leave in A(ΔX), and in the free blocks of ΔY. With
// zeros it goes on to the rounding of the right-hand side.
struct AllowedErrors {
  double primal, free;
};

// The Schur matrix M = A H Aᵀ, bordered by the columns B of the free variables:
//     M Δy + B Δx = e,   Bᵀ Δy = v.
// An implementation may solve a nearby system instead, since refinement follows.
template <class T>
class NewtonSystem {
 public:
  virtual ~NewtonSystem() = default;

  // Assembles the matrix from the cones as they are linearised, and factors it.
  virtual void factor() = 0;
  // The same in the next precision down. False when that is too coarse, or not on offer.
  virtual bool factorCoarsely() { return false; }
  // The processes that share that work. The operator is applied by one alone.
  virtual int ranks() const { return 1; }
  // (e, v) becomes (Δy, Δx).
  virtual void solve(T* x) = 0;
};

}  // namespace conewalk
