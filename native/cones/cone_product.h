#pragma once

#include <memory>
#include <vector>

#include "cones/kinds.h"
#include "schur/analysis.h"

namespace conewalk {

// Where X and Y have it.
struct FreeVariable {
  size_t dense, slack;
};

// All blocks together, with the data that act on them.
template <class T>
class ConeProduct {
 public:
  // A cone, with where its numbers start, and its first term.
  struct Part : Layout::Offsets {
    int term;
    std::unique_ptr<Cone<T>> cone;
  };

  // The places also cover the nonzeros of `packedCover`.
  ConeProduct(const Problem& problem, const Couplings& couplings, Direction direction,
              const double* packedCover)
      : layout_(problem, packedCover),
        data_(problem, layout_),
        terms_(problem, couplings),
        gathered_(newSlack()) {
    const int count = static_cast<int>(layout_.blocks.size());
    for (int first = 0, end = 1; first < count; first = end++) {
      while (end < count && canJoin(first, end)) ++end;
      addPart(first, end, direction);
    }
    double total = 0, largest = 0;
    for (const Part& part : parts_) {
      flopsToAssemble_ += part.cone->flopsToAssemble();
      flopsToCentre_ += part.cone->flopsToCentre();
      total += part.cone->flopsToApplyH();
      largest = std::max(largest, part.cone->flopsToApplyH());
    }
    flopsToApplyH_ = total + 200.0 * data_.entryCount();
    if (largest < total / 6) sharedNanoseconds_ = 0.02 * kSlowdown<T> * total;
  }

  // Iteration visits the cones, which leaves out the free blocks.
  auto begin() const { return parts_.begin(); }
  auto end() const { return parts_.end(); }
  const Layout& layout() const { return layout_; }
  const Operator<T>& data() const { return data_; }
  Terms<T>& terms() { return terms_; }
  const std::vector<FreeVariable>& freeVariables() const { return free_; }
  // The n of μ = ⟨X, Y⟩ / n.
  size_t degree() const { return degree_; }
  int largestOrder() const { return largestOrder_; }
  Buffer<T> newDense() const { return Buffer<T>(layout_.sizes().dense); }
  Buffer<T> newSlack() const { return Buffer<T>(layout_.sizes().slack); }

  // ⟨X, V⟩
  T inner(const Buffer<T>& X, const Buffer<T>& V) { return dot(gather(X), V); }

  // The same outside the sums of squares.
  T complementarity(const Buffer<T>& X, const Buffer<T>& V) {
    const T* gathered = gather(X).data();
    T sum = 0;
    size_t first = 0;
    for (const auto& [from, length] : squares_) {
      sum += dot(from.slack - first, gathered + first, V.data() + first);
      first = from.slack + length;
    }
    return sum + dot(V.size() - first, gathered + first, V.data() + first);
  }

  // ⟨X, U⟩ within the sums of squares, for two dense matrices.
  T innerInSquares(const Buffer<T>& X, const Buffer<T>& U) const {
    T sum = 0;
    for (const auto& [from, length] : squares_) sum += dot(length, &X[from.dense], &U[from.dense]);
    return sum;
  }

  // The largest term of A(X) within the sums of squares, each in its constraint's unit.
  double largestInSquares(const Buffer<T>& X, const std::vector<double>& units) const {
    double largest = 0;
    for (const auto& [from, length] : squares_)
      for (int i = 0; i < data_.constraints(); ++i) {
        const Slice<T> slice = data_.slice(i, from.slack, from.slack + length);
        for (size_t e = 0; e < slice.size(); ++e)
          largest =
              std::max(largest, units[i] * std::abs(toDouble(slice.values[e]) *
                                                    toDouble(X[from.dense + slice.place(e)])));
      }
    return largest;
  }

  // The inner products of X and of Y with the identity.
  std::pair<T, T> traces(const Buffer<T>& X, const Buffer<T>& Y) const {
    T ofX = 0, ofY = 0;
    for (const auto& [place, value] : identity_) {
      ofX += value * X[layout_.denseIndex[place]];
      ofY += value * Y[place];
    }
    return {ofX, ofY};
  }

  // out = A(X)
  void applyA(const Buffer<T>& X, Buffer<T>& out) { data_.apply(gather(X).data(), out.data()); }

  // The same for a matrix on the places.
  void applyAToSlack(const Buffer<T>& V, Buffer<T>& out) {
    for (size_t p = 0; p < V.size(); ++p)
      gathered_[p] = timesPowerOfTwo(V[p], layout_.multiplicity[p]);
    data_.apply(gathered_.data(), out.data());
  }

  // V += factor Aᵀy
  void addAdjoint(T factor, const Buffer<T>& y, Buffer<T>& V) const {
    data_.addAdjoint(factor, y.data(), V.data());
  }

  // The Frobenius norm of the places from `first` up to `end`, each multiplied by weight(place).
  template <class Weight>
  double frobeniusNorm(const Buffer<T>& V, size_t first, size_t end, Weight weight) const {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t p = first; p < end; ++p) {
      const double value = toDouble(V[p]) * weight(p);
      sum += value * value * layout_.multiplicity[p];
    }
    return std::sqrt(sum);
  }

  double frobeniusNorm(const Buffer<T>& V, size_t first, size_t end) const {
    return frobeniusNorm(V, first, end, [](size_t) { return 1.0; });
  }
  double frobeniusNorm(const Buffer<T>& V) const { return frobeniusNorm(V, 0, V.size()); }

  // Calls work(part) for each cone, on several threads when no one cone is most of the work.
  template <class Work>
  void forEach(Work work) const {
    const size_t tasks = std::min<size_t>(parts_.size(), 16 * threadLimit());
    parallelFor(static_cast<int>(tasks), sharedNanoseconds_, [&](size_t task) {
      for (size_t k = task * parts_.size() / tasks; k < (task + 1) * parts_.size() / tasks; ++k)
        work(parts_[k]);
    });
  }

  void primalStep(Aim<T> aim, const Buffer<T>& dY, Extent extent, Buffer<T>& dX) const {
    forEach([&](const Part& part) {
      part.cone->primalStep(aim, &dY[part.slack], extent, &dX[part.dense]);
    });
  }

  void applyH(const Buffer<T>& V, Buffer<T>& out) const {
    forEach([&](const Part& part) { part.cone->apply(&V[part.slack], &out[part.dense]); });
  }

  void releaseScratch() {
    scratch_.release();
    assemblyScratch_.release();
  }

  // With A and Aᵀ on either side.
  double flopsToApplyH() const { return flopsToApplyH_; }
  double flopsToAssemble() const { return flopsToAssemble_; }
  double flopsToCentre() const { return flopsToCentre_; }

 private:
  // Small blocks share a part up to this many numbers, so that threads can share the parts.
  static constexpr size_t kLongestRun = 2048;

  bool canJoin(int first, int next) const {
    if (layout_.offsets[next + 1].dense - layout_.offsets[first].dense > kLongestRun) return false;
    const bool inBulk = terms_.couplings.terms[terms_.couplings.firstTerm[first]].width > 0;
    return withKind(layout_.blocks[first],
                    [&](const auto& kind) { return kind.joins(layout_.blocks[next], inBulk); });
  }

  void addPart(int first, int end, Direction direction) {
    const Run<T> run{first, end, direction, layout_, data_, terms_, scratch_, assemblyScratch_};
    const Block& block = layout_.blocks[first];
    const Layout::Offsets& from = layout_.offsets[first];
    auto cone = withKind(block, [&](const auto& kind) { return kind.makeCones(run); });
    if (!cone) {
      for (int i = 0; i < run.rows(); ++i) free_.push_back({from.dense + i, from.slack + i});
      return;
    }
    parts_.push_back({from, run.firstTerm(), std::move(cone)});
    if (block.isMatrix) largestOrder_ = std::max(largestOrder_, block.order);
    const size_t degreeBefore = degree_;
    for (int k = first; k < end; ++k)
      withKind(layout_.blocks[k], [&](const auto& kind) {
        degree_ += kind.degree();
        for (size_t p = layout_.offsets[k].slack; p < layout_.offsets[k + 1].slack; ++p)
          if (layout_.row[p] == layout_.column[p] && kind.identity(layout_.row[p]) != 0)
            identity_.push_back({p, kind.identity(layout_.row[p])});
      });
    if (degree_ == degreeBefore) squares_.push_back({from, run.rows()});
  }

  // X on the places, with its off-diagonal entries doubled.
  const Buffer<T>& gather(const Buffer<T>& X) {
    if (largestOrder_ < 2) return X;
    for (size_t p = 0; p < gathered_.size(); ++p)
      gathered_[p] = timesPowerOfTwo(X[layout_.denseIndex[p]], layout_.multiplicity[p]);
    return gathered_;
  }

  Layout layout_;
  Operator<T> data_;
  Terms<T> terms_;
  Scratch<T> scratch_;
  AssemblyScratch<T> assemblyScratch_;
  std::vector<Part> parts_;
  std::vector<FreeVariable> free_;
  // The parts that have no barrier, and their lengths.
  std::vector<std::pair<Layout::Offsets, size_t>> squares_;
  // The places where the identity is not zero, and its values there.
  std::vector<std::pair<size_t, double>> identity_;
  size_t degree_ = 0;
  int largestOrder_ = 0;
  double sharedNanoseconds_ = 0, flopsToApplyH_ = 0, flopsToAssemble_ = 0, flopsToCentre_ = 0;
  Buffer<T> gathered_;
};

// A point, or a step between two points.
template <class T>
struct Variables {
  Buffer<T> X, y, Y;
  T tau = 0, kappa = 0;

  Variables(const ConeProduct<T>& cones, size_t m)
      : X(cones.newDense()), y(m), Y(cones.newSlack()) {}

  void setZero() {
    for (Buffer<T>* part : {&X, &y, &Y}) clear(*part);
    tau = kappa = 0.0;
  }

  void copyFrom(const Variables& other) {
    assign(X, other.X);
    assign(y, other.y);
    assign(Y, other.Y);
    tau = other.tau;
    kappa = other.kappa;
  }

  void add(T primal, T dual, const Variables& step) {
    axpy(primal, step.X, X);
    axpy(dual, step.y, y);
    axpy(dual, step.Y, Y);
    tau += primal * step.tau;
    kappa += dual * step.kappa;
  }
};

}  // namespace conewalk
