#pragma once

#include <bit>
#include <functional>
#include <numeric>
#include <vector>

#include "linalg/dense.h"
#include "linalg/profile.h"
#include "linalg/scratch.h"
#include "schur/lanes.h"
#include "schur/outer_products.h"
#include "schur/schur_entries.h"

namespace conewalk {

// A direction's operator, as H(A) = sym(finish(U A Vᵀ)). Without `finish`, only the entries of the
// product that are needed get computed.
template <class T>
struct SchurOperator {
  Matrix<T> U, V;
  std::function<void(Matrix<T>)> finish;
};

// Working memory that all blocks share.
template <class T>
using AssemblyScratch = Scratch<Lanes<T>>;

// Adds one semidefinite block's share of Mⱼᵢ = ⟨Aⱼ, H(Aᵢ)⟩. Constraints are taken densest first,
// so each needs H(Aᵢ) only where it or a sparser one has entries (Fujisawa, Kojima and Nakata).
template <class T>
class BlockAssembler {
 public:
  BlockAssembler(const Pattern& pattern, const std::vector<Slice<T>>& slices, Scratch<T>& scratch,
                 AssemblyScratch<T>& work)
      : BlockAssembler(pattern, slices, slices, scratch, work) {}

  // Here each Aᵢ is one of the `wholes`, and the slices stand for them as Aⱼ. Empty ones are
  // skipped.
  BlockAssembler(const Pattern& pattern, const std::vector<Slice<T>>& slices,
                 const std::vector<Slice<T>>& wholes, Scratch<T>& scratch, AssemblyScratch<T>& work)
      : n_(pattern.order), scratch_(scratch), work_(work), outer_(pattern) {
    std::vector<size_t> order(slices.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](size_t k) { return slices[k].size() == 0; });
    // Constraints of like density keep their own order, so that they fill M column by column.
    const auto density = [&](size_t k) { return std::bit_width(slices[k].size() / 16); };
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return density(a) > density(b); });
    starts_.push_back(0);
    for (size_t k : order) appendConstraint(slices[k], wholes[k], static_cast<int>(k), pattern);
    order_ = TableOrder(pattern, starts_, places_);
    countAhead();
  }

  // A symmetric M gets its lower triangle only. No two batches write the same entry.
  void add(const SchurOperator<T>& H, const SchurEntries<T>& M) {
    if (M.share) return addShare(H, M);
    inBatches(constraints_, [&](size_t first, auto batch) {
      const size_t from = M.symmetric ? first : 0;
      withProducts(H, batch, from,
                   [&](const Lanes<T>* products) { scatter(batch, from, products, M); });
    });
  }

  // Of `add`, as those of a dense product in the same time, for an operator without `finish`.
  double flops() const {
    double nanoseconds = 0;
    for (size_t k = 0; k < constraints_.size(); ++k) {
      const Constraint& A = constraints_[k];
      nanoseconds += std::min(timeByEntry(A, A.placesNeeded), timeDensely(A, A.placesNeeded)) +
                     0.1 * (values_.size() - starts_[k]) + 0.5 * (constraints_.size() - k);
    }
    return 50 * nanoseconds;
  }

 private:
  struct Constraint {
    // Among all constraints, and among those of this block.
    int index, rank;
    size_t firstTerm, terms;
    // How many this constraint and the later ones touch.
    size_t placesNeeded = 0;
    // How many from this one on have consecutive numbers of each kind.
    int indicesInRow = 1, ranksInRow = 1;
  };
  using Batch = std::span<const Constraint>;

  template <class Work>
  void inBatches(Batch all, Work work) {
    const double count = constraints_.size();
    const double nanoseconds =
        kSlowdown<T> * all.size() * (0.1 * values_.size() + 0.5 * count + 2.0 * n_);
    parallelFor(static_cast<int>((all.size() + kLanes - 1) / kLanes), nanoseconds, [&](int task) {
      const size_t first = task * kLanes;
      work(first, all.subspan(first, std::min<size_t>(kLanes, all.size() - first)));
    });
  }

  // use(products) gets ⟨Aⱼ, H(Aᵢ)⟩, for each i of the batch and each j from the place `from` on.
  template <class Use>
  void withProducts(const SchurOperator<T>& H, Batch batch, size_t from, Use use) {
    const int count = static_cast<int>(constraints_.size());
    const auto table = work_.take(order_.size(), 1), products = work_.take(count, 1);
    tabulateByEntry(H, batch, from, table.data);
    for (size_t k = 0; k < batch.size(); ++k)
      if (wantsDenseProduct(H, batch[k], from)) tabulateDensely(H, batch[k], k, from, table.data);
    contractTable(count - from, &starts_[from], places_.data(), values_.data(), table.data,
                  products.data + from);
    countFlops(2.0 * kLanes * (values_.size() - starts_[from]));
    use(products.data);
  }

  // A rank makes its own columns whole, so a sparse constraint may meet denser ones that follow it.
  void addShare(const SchurOperator<T>& H, const SchurEntries<T>& M) {
    std::vector<Constraint> own;
    std::vector<int> highestSoFar;
    for (const Constraint& A : constraints_) {
      if (M.share->columns.place[A.index] >= 0) own.push_back(A);
      highestSoFar.push_back(std::max(A.index, highestSoFar.empty() ? 0 : highestSoFar.back()));
    }
    inBatches(own, [&](size_t, Batch batch) {
      int lowest = M.order;
      for (const Constraint& A : batch) lowest = std::min(lowest, A.index);
      const size_t from =
          std::lower_bound(highestSoFar.begin(), highestSoFar.end(), lowest) - highestSoFar.begin();
      withProducts(H, batch, from, [&](const Lanes<T>* products) {
        for (size_t k = 0; k < batch.size(); ++k) {
          T* column = M.held().column(M.share->columns.place[batch[k].index]);
          for (size_t l = from; l < constraints_.size(); ++l)
            if (const int j = constraints_[l].index, row = M.share->rows.place[j];
                j >= batch[k].index && row >= 0)
              column[row] += products[l].lane[k];
        }
      });
    });
  }

  void appendConstraint(Slice<T> slice, Slice<T> whole, int rank, const Pattern& pattern) {
    const auto [firstTerm, terms] = outer_.append(whole);
    constraints_.push_back({slice.constraint, rank, firstTerm, terms});
    for (size_t e = 0; e < slice.size(); ++e) {
      // The table holds Gᵢⱼ + Gⱼᵢ, which counts the diagonal twice.
      values_.push_back(slice.values[e] * (pattern.onDiagonal(slice.place(e)) ? 0.5 : 1));
      places_.push_back(slice.place(e));
    }
    starts_.push_back(places_.size());
  }

  void countAhead() {
    for (int k : order_.lastUser) ++constraints_[k].placesNeeded;
    for (size_t k = constraints_.size(); k-- > 1;) {
      Constraint &A = constraints_[k - 1], &next = constraints_[k];
      A.placesNeeded += next.placesNeeded;
      if (next.index == A.index + 1) A.indicesInRow += next.indicesInRow;
      if (next.rank == A.rank + 1) A.ranksInRow += next.ranksInRow;
    }
  }

  // In rough nanoseconds.
  static double timeByEntry(const Constraint& A, size_t places) {
    return (std::is_same_v<T, double> ? 0.11 : 0.25) * A.terms * places;
  }
  double timeDensely(const Constraint& A, size_t places) const {
    // Beyond double, a matrix product is little faster than the other loops.
    const double rate = std::is_same_v<T, double> ? 0.04 : 0.07;
    return rate * A.terms * n_ * n_ + 2.0 * places;
  }

  bool wantsDenseProduct(const SchurOperator<T>& H, const Constraint& A, size_t from) const {
    const size_t places = constraints_[from].placesNeeded;
    return H.finish || timeDensely(A, places) < timeByEntry(A, places);
  }

  void tabulateByEntry(const SchurOperator<T>& H, Batch batch, size_t from, Lanes<T>* table) {
    int terms[kLanes] = {};
    for (size_t k = 0; k < batch.size(); ++k)
      if (!wantsDenseProduct(H, batch[k], from)) terms[k] = static_cast<int>(batch[k].terms);
    const int most = *std::max_element(terms, terms + kLanes);
    const auto images = scratch_.take(n_, kLanes);
    for (int done = 0; done < most; done += kMostTerms) {
      const int width = std::min(kMostTerms, most - done);
      const auto factors = work_.take(2 * width, n_);
      for (int f = 0; f < 2 * width; ++f) {
        const int t = done + f % width;
        for (int k = 0; k < kLanes; ++k) {
          if (t >= terms[k]) {
            std::fill_n(images.column(k), n_, T(0));
            continue;
          }
          const auto& [left, right] = outer_[batch[k].firstTerm + t];
          outer_.multiply(f < width ? H.U : H.V, f < width ? left : right, images.column(k));
        }
        interleave<T>(images, &factors(f, 0), factors.rows);
      }
      tabulateProducts<T>(order_, static_cast<int>(from), factors, done > 0, table);
      countFlops(4.0 * kLanes * constraints_[from].placesNeeded * width);
    }
  }

  void tabulateDensely(const SchurOperator<T>& H, const Constraint& A, size_t lane, size_t from,
                       Lanes<T>* table) {
    const auto G = scratch_.take(n_);
    {
      const auto leftStorage = scratch_.take(n_), rightStorage = scratch_.take(n_);
      const int terms = static_cast<int>(A.terms);
      const Matrix<T> left(leftStorage.data, n_, terms), right(rightStorage.data, n_, terms);
      for (int t = 0; t < terms; ++t) {
        outer_.multiply(H.U, outer_[A.firstTerm + t].left, left.column(t));
        outer_.multiply(H.V, outer_[A.firstTerm + t].right, right.column(t));
      }
      multiply(left, Form::Plain, right, Form::Transposed, G);
    }
    if (H.finish) H.finish(G);
    for (const auto [j, first, end] : order_.runs)
      for (int p = first; p < end && order_.lastUser[p] >= static_cast<int>(from); ++p)
        table[p].lane[lane] = G(order_.row[p], j) + G(j, order_.row[p]);
  }

  void scatter(Batch batch, size_t from, const Lanes<T>* products, const SchurEntries<T>& M) const {
    const auto indexOf = [&](const Constraint& A) { return M.isOneTerm ? A.rank : A.index; };
    int last = 0;
    T* columns[kLanes] = {};
    for (size_t k = 0; k < batch.size(); ++k) {
      last = std::max(last, indexOf(batch[k]));
      columns[k] = M.column(indexOf(batch[k]));
    }
    const bool isRegular = batch.size() == kLanes;
    for (size_t l = from; l < constraints_.size(); ++l) {
      const int j = indexOf(constraints_[l]);
      if (isRegular && j > last) {
        if (const size_t run =
                M.isOneTerm ? constraints_[l].ranksInRow : constraints_[l].indicesInRow;
            run >= kLanes) {
          addAcross(run, products + l, columns, j);
          l += run - 1;
          continue;
        }
        for (int k = 0; k < kLanes; ++k) columns[k][j] += products[l].lane[k];
        continue;
      }
      for (size_t k = 0; k < batch.size() && (!M.symmetric || from + k <= l); ++k) {
        const int i = indexOf(batch[k]);
        (M.symmetric && j < i ? M(i, j) : M(j, i)) += products[l].lane[k];
      }
    }
  }

  int n_;
  Scratch<T>& scratch_;
  AssemblyScratch<T>& work_;
  OuterProducts<T> outer_;
  std::vector<Constraint> constraints_;
  std::vector<size_t> starts_;
  std::vector<int> places_;
  TableOrder order_;
  std::vector<T> values_;
};

}  // namespace conewalk
