#pragma once

#include <vector>

#include "conic/side.h"
#include "problem/block.h"
#include "problem/sort_entries.h"

namespace conewalk::conic {

// For each cone of the rows, then of the variables, and last perhaps for a filler: its block, and
// its first row there if it is a vector. The first zero cone of the rows has all the equalities.
struct Embedding {
  std::vector<Block> blocks;
  std::span<const int32_t> blockOf, firstRow;
};

// out[k] = factors[k] × from[indices[k]], where the index is not negative.
struct Selection {
  std::span<int32_t> indices;
  std::span<double> factors;
};

// A side of a conic program as the pair (1)–(2). src/native/conic.ts describes what each call
// gives.
class Posing {
 public:
  // The origin of an entry that comes from no term.
  static constexpr int kStructural = -1;

  // The side's variables are `orientation` times y.
  Posing(const Side& side, Embedding embedding, int orientation);

  size_t mostEntries() const { return side_.program.terms.size() + structural_.size(); }
  // Returns how many entries there are. They come sorted.
  size_t layOut(const EntryArrays& entries) const;
  void writeCosts(int sense, std::span<double> b, std::span<int32_t> origins) const;

  void selectUnknowns(const Selection& inY) const;
  void selectSubstituted(const Selection& inRows) const;
  // The packed entries that hold each coordinate times its factor, and its multiplier's share of X.
  void placeRows(const Selection& places, std::span<double> shares) const;
  void placeVariables(const Selection& places, std::span<double> shares) const;
  // Or −1.
  int packedFiller() const;

 private:
  // The entry of a block that holds `factor` times a coordinate. A factor of 0 means none.
  struct Place {
    int block = 0, row = 0, column = 0;
    double factor = 0;
  };
  struct Entry {
    int matrix;
    Place place;
  };

  Place placeIn(const Axis& axis, int c, int own, int coordinate) const;
  Place placeOfRow(int c, int row) const;
  Place placeOfVariable(int c, int variable) const;
  Place placeOfFiller() const;
  Place inVector(int own, int k, double factor) const;
  int packed(const Place& place) const;
  template <class PlaceOf>
  void placeAll(const Axis& axis, PlaceOf placeOf, const Selection& places,
                std::span<double> shares) const;
  template <class Visit>
  void forEachUnknown(Visit visit) const;

  const Side& side_;
  Embedding embedding_;
  int orientation_, equalityCone_ = 0;
  std::vector<size_t> offsets_;
  // What keeps variables in their cones, and the filler's constant. Each value is the factor.
  std::vector<Entry> structural_;
};

}  // namespace conewalk::conic
