#pragma once

#include <memory>
#include <vector>

#include "cones/diagonal_cone.h"
#include "cones/semidefinite_cone.h"

namespace conewalk {

// All blocks together. A block-diagonal matrix is one flat array: dense for the X side, on the
// patterns for the Y side.
template <class T>
class ConeProduct {
 public:
  // Where something starts in each kind of array.
  struct Offsets {
    size_t dense = 0, slack = 0, packed = 0;
  };
  struct Placed : Offsets {
    const BlockData<T>& data;
  };
  struct Part : Placed {
    std::unique_ptr<Cone<T>> cone;
  };

  // The patterns also cover the nonzeros of `packedCover`.
  ConeProduct(const Problem& problem, Direction direction, const double* packedCover)
      : data_(splitByBlock<T>(problem, packedCover)) {
    for (const BlockData<T>& data : data_) {
      const Placed placed{sizes_, data};
      blocks_.push_back(placed);
      for (size_t p = 0; p < data.pattern.size(); ++p) {
        const int i = data.pattern.row[p], j = data.pattern.column[p];
        denseIndex_.push_back(placed.dense + data.block.denseIndex(i, j));
        multiplicity_.push_back(i == j ? 1 : 2);
        if (data.block.kind == Block::Free)
          free_.push_back({placed.dense + p, placed.slack + p, 0});
      }
      sizes_.dense += data.block.denseLength();
      sizes_.slack += data.pattern.size();
      sizes_.packed += data.block.packedLength();
      if (data.block.kind == Block::Free) continue;
      parts_.push_back({placed, makeCone(data, direction)});
      order_ += data.block.order;
      if (data.block.isDense()) largestOrder_ = std::max(largestOrder_, data.block.order);
    }
    gathered_ = newSlack();
    double total = 0, largest = 0;
    for (const Part& part : parts_) {
      total += part.cone->flopsToApplyH();
      largest = std::max(largest, part.cone->flopsToApplyH());
    }
    if (largest < total / 16) sharedNanoseconds_ = 0.02 * total;
  }

  // Iteration visits the cones, which leaves out the free blocks.
  auto begin() const { return parts_.begin(); }
  auto end() const { return parts_.end(); }
  const std::vector<Placed>& blocks() const { return blocks_; }
  const std::vector<Offsets>& freeVariables() const { return free_; }
  size_t order() const { return order_; }
  int largestOrder() const { return largestOrder_; }
  Buffer<T> newDense() const { return Buffer<T>(sizes_.dense); }
  Buffer<T> newSlack() const { return Buffer<T>(sizes_.slack); }

  LinearColumns<T> freeColumns() const {
    LinearColumns<T> columns;
    for (const BlockData<T>& data : data_)
      if (data.block.kind == Block::Free) columns.append(data);
    return columns;
  }

  SchurPattern schurPattern(int m) const {
    std::vector<std::vector<int>> cliques;
    for (const BlockData<T>& data : data_) {
      const size_t first = cliques.size();
      cliques.resize(first + (data.block.isDense() ? 1 : data.pattern.size()));
      for (size_t k = 0; k < data.sliceCount(); ++k) {
        const Slice<T> slice = data.slice(k);
        if (data.block.isDense())
          cliques[first].push_back(slice.constraint);
        else
          for (int place : slice.places) cliques[first + place].push_back(slice.constraint);
      }
    }
    return {m, cliques};
  }

  // ⟨X, V⟩
  T inner(const Buffer<T>& X, const Buffer<T>& V) { return dot(gather(X), V); }

  // out = A(X)
  void applyA(const Buffer<T>& X, Buffer<T>& out) {
    gather(X);
    applyAToGathered(out);
  }

  // The same for a matrix on the patterns.
  void applyAToSlack(const Buffer<T>& V, Buffer<T>& out) {
    for (size_t p = 0; p < sizes_.slack; ++p) gathered_[p] = V[p] * double{multiplicity_[p]};
    applyAToGathered(out);
  }

  // V += factor Aᵀy
  void addAdjoint(T factor, const Buffer<T>& y, Buffer<T>& V) const {
    for (const Placed& block : blocks_)
      block.data.addCombination(factor, y.data(), &V[block.slack]);
  }

  // The Frobenius norm, after multiplying each place by weight(place).
  template <class Weight>
  double frobeniusNorm(const Buffer<T>& V, Weight weight) const {
    double sum = 0;
    for (size_t p = 0; p < sizes_.slack; ++p) {
      const double value = toDouble(V[p]) * weight(p);
      sum += value * value * multiplicity_[p];
    }
    return std::sqrt(sum);
  }

  double frobeniusNorm(const Buffer<T>& V) const {
    return frobeniusNorm(V, [](size_t) { return 1.0; });
  }

  // Calls work(part) for each cone, on several threads when no one cone is most of the work.
  template <class Work>
  void forEach(Work work) const {
    parallelRanges(parts_.size(), sharedNanoseconds_, 4, [&](size_t first, size_t end) {
      for (size_t k = first; k < end; ++k) work(parts_[k]);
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

  // With A and Aᵀ on either side.
  double flopsToApplyH() const {
    double flops = 0;
    for (const Part& part : parts_)
      flops += part.cone->flopsToApplyH() + 200.0 * part.data.entryCount();
    return flops;
  }

 private:
  std::unique_ptr<Cone<T>> makeCone(const BlockData<T>& data, Direction direction) {
    if (!data.block.isDense() || data.block.order == 1)
      return std::make_unique<DiagonalCone<T>>(data);
    return std::make_unique<SemidefiniteCone<T>>(data, direction, scratch_, assemblyScratch_);
  }

  // X on the patterns, with its off-diagonal entries doubled.
  const Buffer<T>& gather(const Buffer<T>& X) {
    for (size_t p = 0; p < sizes_.slack; ++p)
      gathered_[p] = X[denseIndex_[p]] * double{multiplicity_[p]};
    return gathered_;
  }

  void applyAToGathered(Buffer<T>& out) const {
    clear(out);
    for (const Placed& block : blocks_) block.data.addProducts(&gathered_[block.slack], out.data());
  }

  std::vector<BlockData<T>> data_;
  Scratch<T> scratch_;
  AssemblyScratch<T> assemblyScratch_;
  std::vector<Placed> blocks_;
  std::vector<Part> parts_;
  std::vector<Offsets> free_;
  Offsets sizes_;
  size_t order_ = 0;
  int largestOrder_ = 0;
  double sharedNanoseconds_ = 0;
  std::vector<size_t> denseIndex_;
  std::vector<float> multiplicity_;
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
