#pragma once

#include "cones/hermitian/hermitian_cone.h"
#include "cones/hermitian/real_form_cone.h"
#include "cones/kinds/semidefinite.h"

namespace conewalk {

// Its numbers are folded, as in linalg/folded.h. Outside the iteration its real form answers for
// it.
struct HermitianKind {
  static constexpr bool kIsMatrix = true;
  Block block;

  bool isValid() const {
    return block.order <= SemidefiniteKind::kLargestOrder && real().isValid();
  }
  int degree() const { return block.order; }
  double identity(int) const { return 1; }
  std::pair<int, int> scalingRows(int row, int column) const { return {row, column}; }

  int eigenvalueCount() const { return block.order; }
  template <class T>
  void eigenvalues(const T* folded, T* values) const {
    std::vector<T> twice(2 * block.order);
    real().eigenvalues(realForm(folded).data(), twice.data());
    for (int i = 0; i < block.order; ++i) values[i] = twice[2 * i];
  }
  template <class T>
  bool isInside(const T* folded) const {
    return real().isInside(realForm(folded).data());
  }
  template <class T>
  T violation(const T* folded) const {
    return real().violation(realForm(folded).data());
  }

  bool invert(const double* folded, double* inverse) const;
  void project(double* folded) const;

  void addTerms(std::vector<Couplings::Term>& terms, bool inBulk) const {
    if (block.order == 1) return DiagonalKind{block}.addTerms(terms, inBulk);
    terms.push_back({Couplings::Kind::Assembled, 0, 0});
  }
  bool joins(const Block&, bool) const { return false; }

  template <class T>
  std::unique_ptr<Cone<T>> makeCones(const Run<T>& run) const {
    if (block.order == 1) return DiagonalKind{block}.makeCones(run);
    const Pattern pattern = run.layout.patternOf(run.first);
    if constexpr (std::is_same_v<T, double>)
      if (auto cone = makeHermitianCone(pattern, run.slices(), run.direction, run.scratch,
                                        run.assemblyScratch))
        return cone;
    return std::make_unique<RealFormCone<T>>(pattern, run.slices(), run.direction, run.scratch,
                                             run.assemblyScratch);
  }

 private:
  SemidefiniteKind real() const { return {{Block::Semidefinite, 2 * block.order, true}}; }

  template <class T>
  auto inPacked(Buffer<T>& packed) const {
    return
        [&packed, n = 2 * block.order](int i, int j) -> T& { return packed[packedIndex(n, i, j)]; };
  }

  template <class T>
  Buffer<T> realForm(const T* folded) const {
    Buffer<T> packed(real().block.packedLength());
    unfold(block.order, folded, inPacked(packed));
    return packed;
  }
};

}  // namespace conewalk
