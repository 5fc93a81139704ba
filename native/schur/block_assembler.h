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
      : n_(pattern.order), scratch_(scratch), work_(work), outer_(pattern) {
    std::vector<size_t> order(slices.size());
    std::iota(order.begin(), order.end(), 0);
    // Constraints of like density keep their own order, so that they fill M column by column.
    const auto density = [&](size_t k) { return std::bit_width(slices[k].size() / 16); };
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return density(a) > density(b); });
    starts_.push_back(0);
    for (size_t k : order) appendConstraint(slices[k], static_cast<int>(k), pattern);
    renumberPlaces(pattern);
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

 private:
  static constexpr size_t kTermsAtOnce = 8;

  struct Constraint {
    // Among all constraints, and among those of this block.
    int index, rank;
    size_t firstTerm, terms;
    // This constraint and the later ones touch places 0 to placesNeeded − 1.
    size_t placesNeeded;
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
    const size_t places = constraints_[from].placesNeeded;
    const auto table = work_.take(static_cast<int>(places), 1), products = work_.take(count, 1);
    tabulateByEntry(H, batch, places, table.data);
    for (size_t k = 0; k < batch.size(); ++k)
      if (wantsDenseProduct(H, batch[k], places))
        tabulateDensely(H, batch[k], k, places, table.data);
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

  void appendConstraint(Slice<T> slice, int rank, const Pattern& pattern) {
    const auto [firstTerm, terms] = outer_.append(slice);
    constraints_.push_back({slice.constraint, rank, firstTerm, terms, 0});
    for (size_t e = 0; e < slice.size(); ++e) {
      // The table holds Gᵢⱼ + Gⱼᵢ, which counts the diagonal twice.
      values_.push_back(slice.values[e] * (pattern.onDiagonal(slice.place(e)) ? 0.5 : 1));
      places_.push_back(slice.place(e));
    }
    starts_.push_back(places_.size());
  }

  void renumberPlaces(const Pattern& pattern) {
    std::vector<int> renumbered(pattern.size(), -1);
    for (size_t k = constraints_.size(); k-- > 0;) {
      for (size_t e = starts_[k]; e < starts_[k + 1]; ++e) {
        int& place = renumbered[places_[e]];
        if (place < 0) {
          place = static_cast<int>(row_.size());
          row_.push_back(pattern.row[places_[e]]);
          column_.push_back(pattern.column[places_[e]]);
        }
        places_[e] = place;
      }
      constraints_[k].placesNeeded = row_.size();
    }
  }

  bool wantsDenseProduct(const SchurOperator<T>& H, const Constraint& A, size_t places) const {
    // Rough nanoseconds: per term and place; per term and entry, then per place.
    const double byEntry = 0.25 * A.terms * places;
    // Beyond double, a matrix product is little faster than the other loops.
    const double rate = std::is_same_v<T, double> ? 0.04 : 0.07;
    const double dense = rate * A.terms * n_ * n_ + 2.0 * places;
    return H.finish || dense < byEntry;
  }

  void tabulateByEntry(const SchurOperator<T>& H, Batch batch, size_t places, Lanes<T>* table) {
    size_t terms[kLanes] = {};
    for (size_t k = 0; k < batch.size(); ++k)
      if (!wantsDenseProduct(H, batch[k], places)) terms[k] = batch[k].terms;
    const size_t most = *std::max_element(terms, terms + kLanes);
    const auto images = scratch_.take(n_, kLanes);
    for (size_t done = 0; done < most; done += kTermsAtOnce) {
      const int width = static_cast<int>(std::min(kTermsAtOnce, most - done));
      const auto left = work_.take(width, n_), right = work_.take(width, n_);
      for (int t = 0; t < width; ++t)
        for (const bool isLeft : {true, false}) {
          for (size_t k = 0; k < kLanes; ++k) {
            if (done + t >= terms[k]) {
              std::fill_n(images.column(k), n_, T(0));
              continue;
            }
            const auto& term = outer_[batch[k].firstTerm + done + t];
            outer_.multiply(isLeft ? H.U : H.V, isLeft ? term.left : term.right, images.column(k));
          }
          const Matrix<Lanes<T>>& to = isLeft ? left : right;
          for (int i = 0; i < n_; ++i)
            for (int k = 0; k < kLanes; ++k) to(t, i).lane[k] = images(i, k);
        }
      tabulateProducts(places, row_.data(), column_.data(), width, left.data, right.data, done > 0,
                       table);
      countFlops(4.0 * kLanes * places * width);
    }
  }

  void tabulateDensely(const SchurOperator<T>& H, const Constraint& A, size_t lane, size_t places,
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
    for (size_t p = 0; p < places; ++p)
      table[p].lane[lane] = G(row_[p], column_[p]) + G(column_[p], row_[p]);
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
  std::vector<int> places_, row_, column_;
  std::vector<T> values_;
};

}  // namespace conewalk
