#include "conic/posing.h"

#include <numbers>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace conewalk::conic {

Posing::Posing(const Side& side, Embedding embedding, int orientation)
    : side_(side), embedding_(std::move(embedding)), orientation_(orientation), offsets_{0} {
  const Axis& rows = side.program.rows;
  if (std::ssize(embedding_.blockOf) < rows.cones() + side.program.variables.cones())
    throw std::invalid_argument("a cone has no block");
  while (equalityCone_ < rows.cones() && !rows.isZero(equalityCone_)) ++equalityCone_;
  for (const Block& block : embedding_.blocks)
    offsets_.push_back(offsets_.back() + block.packedLength());
  forEachUnknown([&](int c, int variable, int i, double factor) {
    Place place = placeOfVariable(c, variable);
    if ((place.factor *= -factor) != 0) structural_.push_back({i + 1, place});
  });
  if (const Place filler = placeOfFiller(); filler.factor != 0) structural_.push_back({0, filler});
}

// The variable is `factor` times y[i].
template <class Visit>
void Posing::forEachUnknown(Visit visit) const {
  const Axis& variables = side_.program.variables;
  for (int c = 0; c < variables.cones(); ++c)
    for (int j = variables.start(c); !variables.isZero(c) && j < variables.end(c); ++j)
      if (const int i = side_.unknownOf(c, j); i >= 0)
        visit(c, j, i, 1.0 * orientation_ / variables.weightOf(c, j));
}

Posing::Place Posing::inVector(int own, int k, double factor) const {
  const int row = embedding_.firstRow[own] + k;
  return {embedding_.blockOf[own], row, row, factor};
}

// `own` is the cone's number in the embedding.
Posing::Place Posing::placeIn(const Axis& axis, int c, int own, int coordinate) const {
  if (!axis.isProper(c)) return {};
  if (!axis.isMatrix(c))
    return inVector(own, coordinate - axis.start(c), axis.shape(c) == Shape::Negated ? -1 : 1);
  const auto [row, column] = axis.entryOf(c, coordinate);
  const bool isScaled = axis.shape(c) == Shape::ScaledMatrix && row != column;
  return {embedding_.blockOf[own], row, column, isScaled ? std::numbers::sqrt2 / 2 : 1};
}

Posing::Place Posing::placeOfRow(int c, int row) const {
  const auto& [rows, variables, terms] = side_.program;
  if (!rows.isZero(c)) return placeIn(rows, c, c, row);
  const int fate = side_.fateOf(c, row);
  if (fate >= 0) return inVector(equalityCone_, fate, 1);
  const int t = Side::termOf(fate);
  Place place = placeOfVariable(variables.coneOf(terms.variable[t]), terms.variable[t]);
  place.factor *= Side::factorOf(side_.program, t);
  return place;
}

Posing::Place Posing::placeOfVariable(int c, int variable) const {
  return placeIn(side_.program.variables, c, side_.program.rows.cones() + c, variable);
}

Posing::Place Posing::placeOfFiller() const {
  const int own = side_.program.rows.cones() + side_.program.variables.cones();
  return own < std::ssize(embedding_.blockOf) ? inVector(own, 0, 1) : Place{};
}

size_t Posing::layOut(const EntryArrays& entries) const {
  const Program& program = side_.program;
  const auto forEachEntry = [&](auto visit) {
    Place place;
    for (int t = 0, known = -1; t < program.terms.size(); ++t) {
      const int row = program.terms.row[t], j = program.terms.variable[t];
      const int i = j < 0 ? -1 : side_.unknownOf(program.variables.coneOf(j), j);
      if (row < 0 || (i < 0 && j >= 0)) continue;
      if (std::exchange(known, row) != row) place = placeOfRow(program.rows.coneOf(row), row);
      const double value = place.factor * (i < 0 ? 1 : -orientation_) * program.terms.value[t];
      if (value != 0) visit(i + 1, place, value, t);
    }
    for (const Entry& entry : structural_)
      visit(entry.matrix, entry.place, entry.place.factor, kStructural);
  };
  // Each goes straight among those of its matrix, which leaves little to sort.
  std::vector<size_t> next(side_.unknownCount() + size_t{2});
  forEachEntry([&](int matrix, const Place&, double, int) { ++next[matrix + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  forEachEntry([&](int matrix, const Place& place, double value, int origin) {
    const size_t e = next[matrix]++;
    entries.matrix[e] = matrix;
    entries.block[e] = place.block;
    entries.row[e] = place.row;
    entries.column[e] = place.column;
    entries.value[e] = value;
    entries.origin[e] = origin;
  });
  const size_t count = next.back();
  sortEntries({entries.matrix.first(count), entries.block.first(count), entries.row.first(count),
               entries.column.first(count), entries.origin.first(count),
               entries.value.first(count)});
  return count;
}

void Posing::writeCosts(int sense, std::span<double> b, std::span<int32_t> origins) const {
  const auto& [rows, variables, terms] = side_.program;
  std::ranges::fill(origins, kStructural);
  for (int t = 0; t < terms.size(); ++t) {
    const int j = terms.variable[t];
    if (terms.row[t] >= 0 || j < 0) continue;
    if (const int i = side_.unknownOf(variables.coneOf(j), j); i >= 0) {
      b[i] = -sense * orientation_ * terms.value[t];
      origins[i] = t;
    }
  }
}

void Posing::selectUnknowns(const Selection& inY) const {
  std::ranges::fill(inY.indices, -1);
  forEachUnknown([&](int, int variable, int i, double factor) {
    inY.indices[variable] = i;
    inY.factors[variable] = factor;
  });
}

void Posing::selectSubstituted(const Selection& inRows) const {
  const ProgramTerms& terms = side_.program.terms;
  std::ranges::fill(inRows.indices, -1);
  for (const int t : side_.substituted) {
    inRows.indices[terms.variable[t]] = terms.row[t];
    inRows.factors[terms.variable[t]] = Side::factorOf(side_.program, t);
  }
}

int Posing::packed(const Place& place) const {
  if (place.factor == 0) return -1;
  const Block& block = embedding_.blocks.at(place.block);
  return static_cast<int>(offsets_[place.block] + block.packedPosition(place.column, place.row));
}

template <class PlaceOf>
void Posing::placeAll(const Axis& axis, PlaceOf placeOf, const Selection& places,
                      std::span<double> shares) const {
  for (int c = 0; c < axis.cones(); ++c)
    for (int k = axis.start(c); k < axis.end(c); ++k) {
      const Place place = placeOf(c, k);
      places.indices[k] = packed(place);
      places.factors[k] = place.factor;
      // A multiplier is the embedding's adjoint, applied to X.
      shares[k] = place.factor * (place.row == place.column ? 1 : 2) / axis.weightOf(c, k);
    }
}

void Posing::placeRows(const Selection& places, std::span<double> shares) const {
  placeAll(
      side_.program.rows, [&](int c, int k) { return placeOfRow(c, k); }, places, shares);
}

void Posing::placeVariables(const Selection& places, std::span<double> shares) const {
  const auto placeOf = [&](int c, int k) { return placeOfVariable(c, k); };
  placeAll(side_.program.variables, placeOf, places, shares);
}

int Posing::packedFiller() const { return packed(placeOfFiller()); }

}  // namespace conewalk::conic
