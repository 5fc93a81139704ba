#pragma once

// The one place that tells the kinds of block apart. Each is a type with the members that
// `IsKind` lists, so a kind that lacks one, or that is missing from the switch, does not compile.

#include <concepts>

#include "cones/kinds/diagonal.h"
#include "cones/kinds/exponential.h"
#include "cones/kinds/free.h"
#include "cones/kinds/hermitian.h"
#include "cones/kinds/power.h"
#include "cones/kinds/quadratic.h"
#include "cones/kinds/semidefinite.h"
#include "cones/kinds/squares.h"

namespace conewalk {

// Numbers are those of one packed block, and the cone is that of X.
template <class K>
concept IsKind = requires(const K kind, const double* in, double* out, int row,
                          const Run<double>& run, std::vector<Couplings::Term>& terms) {
  { K::kIsMatrix } -> std::convertible_to<bool>;
  // Whether its order and exponent make sense.
  { kind.isValid() } -> std::same_as<bool>;
  // The barrier's parameter, which is the block's share of n in μ = ⟨X, Y⟩ / n.
  { kind.degree() } -> std::same_as<int>;
  // The diagonal of a point that is central as both X and Y.
  { kind.identity(row) } -> std::same_as<double>;
  // The two rows whose factors scale an entry, so that scaling keeps the cone's shape.
  { kind.scalingRows(row, row) } -> std::same_as<std::pair<int, int>>;

  { kind.eigenvalueCount() } -> std::same_as<int>;
  // Ascending.
  kind.eigenvalues(in, out);
  // Whether it is in the interior.
  { kind.isInside(in) } -> std::same_as<bool>;
  // How far it is outside, as the DIMACS errors measure that. At most 0 inside.
  { kind.violation(in) } -> std::same_as<double>;
  // Minus the barrier's gradient. False outside the interior.
  { kind.invert(in, out) } -> std::same_as<bool>;
  // Moves it to the nearest point of the cone.
  kind.project(out);

  // Appends its part of the Schur matrix's pattern. The flag allows small matrices as columns.
  kind.addTerms(terms, true);
  // Whether the next block can be part of its run. The flag says whether its terms are columns.
  { kind.joins(kind.block, true) } -> std::same_as<bool>;
  // What iterates on such a run, if anything does.
  { kind.makeCones(run) } -> std::same_as<std::unique_ptr<Cone<double>>>;
};

// Returns visit(kind), for the block as an object of its own type.
template <class Visit>
auto withKind(const Block& block, Visit visit) {
  const auto as = [&](const IsKind auto& kind) { return visit(kind); };
  switch (block.kind) {
    case Block::Semidefinite:
      return as(SemidefiniteKind{block});
    case Block::Diagonal:
      return as(DiagonalKind{block});
    case Block::Free:
      return as(FreeKind{block});
    case Block::Quadratic:
    case Block::Rotated:
      return as(QuadraticKind{block});
    case Block::Exponential:
    case Block::DualExponential:
      return as(ExponentialKind{block});
    case Block::Power:
    case Block::DualPower:
      return as(PowerKind{block});
    case Block::Squares:
      return as(SquaresKind{block});
    case Block::Hermitian:
      return as(HermitianKind{block});
    case Block::kCount:
      break;
  }
  throw std::invalid_argument("a block's kind must be known");
}

}  // namespace conewalk
