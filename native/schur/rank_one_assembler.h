#pragma once

#include <vector>

#include "linalg/complex.h"
#include "linalg/scratch.h"
#include "problem/operator.h"
#include "schur/schur_entries.h"

namespace conewalk {

// The dense constraints ±a aᴴ of a Hermitian block, which is how measurements come. For
// H(A) = herm(U A V), their entries of M are ±Re (aⱼᴴ U aᵢ)(aᵢᴴ V aⱼ), which products give all at
// once.
class RankOneAssembler {
 public:
  // Empties the slices that it takes. It takes none unless they hold nearly all the entries.
  RankOneAssembler(const Pattern& pattern, std::vector<Slice<double>>& slices,
                   Scratch<double>& scratch);

  // Adds those constraints' rows and columns to a symmetric M.
  void add(Matrix<Complex> U, Matrix<Complex> V, const SchurEntries<double>& M);
  double flops() const;

 private:
  // A constraint's number among all, and among those of this block.
  struct Name {
    int index, rank;
  };

  void addOwnPairs(Matrix<Complex> UA, Matrix<Complex> VA, const SchurEntries<double>& M);
  void addOthers(Matrix<Complex> UA, Matrix<Complex> VA, const SchurEntries<double>& M) const;
  static void addEntry(Name a, Name b, double value, const SchurEntries<double>& M);

  const Pattern& pattern_;
  Scratch<double>& scratch_;
  // Each a in turn.
  std::vector<Complex> vectors_;
  std::vector<double> signs_;
  std::vector<Name> own_;
  std::vector<std::pair<Name, Slice<double>>> others_;
  size_t otherEntries_ = 0;
};

}  // namespace conewalk
