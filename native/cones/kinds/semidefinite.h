#pragma once

#include <limits>

#include "cones/kinds/diagonal.h"
#include "cones/semidefinite_cone.h"
#include "cones/small_cones.h"
#include "linalg/definite.h"

namespace conewalk {

struct SemidefiniteKind {
  static constexpr bool kIsMatrix = true;
  // LAPACK counts its workspace, up to 2n² numbers, in 32 bits.
  static constexpr int kLargestOrder = 32000;
  Block block;

  bool isValid() const { return block.order >= 1 && block.order <= kLargestOrder; }
  int degree() const { return block.order; }
  double identity(int) const { return 1; }
  std::pair<int, int> scalingRows(int row, int column) const { return {row, column}; }

  int eigenvalueCount() const { return block.order; }
  template <class T>
  void eigenvalues(const T* packed, T* values) const {
    conewalk::eigenvalues<T>(unpacked(packed), values);
  }
  template <class T>
  bool isInside(const T* packed) const {
    return isDefinite(block.order, packed);
  }

  // Infinite where the eigenvalues overflow.
  template <class T>
  T violation(const T* packed) const {
    // The Cholesky factorisation settles the usual case at a fraction of the cost.
    if (isInside(packed)) return 0;
    std::vector<T> values(block.order);
    try {
      eigenvalues(packed, values.data());
    } catch (const Breakdown&) {
      return std::numeric_limits<double>::infinity();
    }
    return -values[0];
  }

  bool invert(const double* packed, double* inverse) const;
  void project(double* packed) const;

  void addTerms(std::vector<Couplings::Term>& terms, bool inBulk) const {
    const int n = block.order;
    if (n == 1) return asScalar().addTerms(terms, inBulk);
    terms.push_back(inBulk && n <= kLargestSmallOrder
                        ? Couplings::Term{Couplings::Kind::Added, n * n, n * (n + 1) / 2}
                        : Couplings::Term{Couplings::Kind::Assembled, 0, 0});
  }
  bool joins(const Block& next, bool inBulk) const {
    if (block.order == 1) return asScalar().joins(next, inBulk);
    return inBulk && next.kind == block.kind && next.order == block.order;
  }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    if (block.order == 1) return asScalar().makeCones(run);
    const int term = run.firstTerm();
    if constexpr (std::is_same_v<T, double>)
      if (run.terms.couplings.terms[term].width > 0)
        return makeSmallCones(block.order, run.end - run.first, run.direction, run.terms, term);
    return std::make_unique<SemidefiniteCone<T>>(run.layout.patternOf(run.first), run.slices(),
                                                 run.direction, run.scratch, run.assemblyScratch);
  }

 private:
  DiagonalKind asScalar() const { return {block}; }

  template <class T>
  SquareMatrix<T> unpacked(const T* packed) const {
    SquareMatrix<T> A(block.order);
    unpack<T>(packed, A);
    return A;
  }
};

}  // namespace conewalk
