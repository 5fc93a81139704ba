#pragma once

namespace conewalk {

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
  // (e, v) becomes (Δy, Δx).
  virtual void solve(T* x) = 0;
};

}  // namespace conewalk
