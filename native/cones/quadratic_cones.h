#pragma once

#include "cones/quadratic_deviation.h"
#include "cones/run.h"
#include "cones/step_bound.h"

namespace conewalk {

// A longer quadratic cone is a diagonal plus two vectors, and no longer a block of columns.
constexpr int kLongestShortCone = 8;

// A run of quadratic cones, plain or rotated. Every direction scales them as NT does, by the w with
// P(w) y = x, so that H = P(w). With w = η v² and det v = 1, both x and y are scaled to
//     λ = η P(v) y = P(v)⁻¹ x / η.
template <class T>
class QuadraticCones : public Cone<T> {
 public:
  explicit QuadraticCones(const Run<T>& run)
      : terms_(run.terms),
        scratch_(run.scratch),
        length_(run.rows()),
        w_(length_),
        v_(length_),
        lambda_(length_),
        secondOrder_(length_) {
    const Layout& layout = run.layout;
    members_.reserve(run.end - run.first);
    for (int k = run.first; k < run.end; ++k) {
      const Block& block = layout.blocks[k];
      const int term = terms_.couplings.firstTerm[k];
      const size_t place = layout.offsets[k].slack;
      members_.push_back({{block.order, block.kind == Block::Rotated},
                          static_cast<int>(place - layout.offsets[run.first].slack),
                          term,
                          static_cast<int>(slices_.size())});
      longest_ = std::max(longest_, block.order);
      if (block.order > kLongestShortCone)
        for (int i : terms_.couplings.supports[term + block.order])
          slices_.push_back(run.A.slice(i, place, place + block.order));
    }
  }

  bool factorPrimal(const T* X, T alpha, const T* dX) override { return areInside(X, alpha, dX); }
  bool factorDual(const T* Y, T alpha, const T* dY) override { return areInside(Y, alpha, dY); }

  void settle(T* X, const T* Y) override {
    x_ = X;
    y_ = Y;
  }

  // The eigenvalues of X Y are those of λ².
  T squaredDistanceFromCentre(T mu) override {
    T sum = 0;
    for (Member& cone : members_) {
      findScaling(cone);
      const auto [low, high] = cone.eigenvalues(&lambda_[cone.at]);
      for (const T& value : {low, high}) sum += (value * value - mu) * (value * value - mu);
    }
    return sum;
  }

  void linearise() override {
    for (Member& cone : members_) {
      findScaling(cone);
      if (cone.n > kLongestShortCone) {
        updateLongTerms(cone);
        continue;
      }
      const Matrix<T> A = terms_.sources(cone.term), G = terms_.G(cone.term);
      for (int i = 0; i < A.columns; ++i) cone.sandwich(1, &v_[cone.at], A.column(i), G.column(i));
      terms_.weights[cone.term] = cone.eta * cone.eta;
    }
  }

  // S(Q) = η P(v) z, where λ ∘ z is the product of the two scaled steps.
  void setSecondOrder(T* dX, const T* dY) override {
    const auto work = scratch_.take(longest_, 1);
    for (const Member& cone : members_) {
      const T* v = &v_[cone.at];
      T* z = &secondOrder_[cone.at];
      cone.unsandwich(1, v, dX + cone.at, z);
      cone.sandwich(1, v, dY + cone.at, work.data);
      cone.product(z, work.data, z);
      cone.divide(&lambda_[cone.at], cone.rootX * cone.rootY, z);
      cone.sandwich(cone.eta, v, z, z);
    }
  }

  // y⁻¹ = J y / det y
  void primalStep(Aim<T> aim, const T* dY, Extent, T* dX) override {
    apply(dY, dX);
    for (const Member& cone : members_)
      cone.mix(-1, dX + cone.at, aim.target / (cone.rootY * cone.rootY), y_ + cone.at,
               dX + cone.at);
    axpy(length_, T(-1), x_, dX);
    if (aim.secondOrder) axpy(length_, T(-1), secondOrder_.data(), dX);
  }

  void apply(const T* V, T* out) override {
    for (const Member& cone : members_)
      cone.sandwich(cone.eta * cone.eta, &w_[cone.at], V + cone.at, out + cone.at);
  }

  double flopsToApplyH() const override { return 150.0 * length_; }

  double primalBound(T* dX, BoundSearch search) override {
    return bound(x_, &Member::rootX, dX, search.cap);
  }
  double dualBound(const T* dY, BoundSearch search) override {
    return bound(y_, &Member::rootY, dY, search.cap);
  }

  void addDeviation(T* dX, const T* dY, T mu, Deviation<T>& deviation) override {
    const auto steps = scratch_.take(longest_, 2);
    for (const Member& cone : members_) {
      cone.unsandwich(1.0 / cone.eta, &v_[cone.at], dX + cone.at, steps.column(0));
      cone.sandwich(cone.eta, &v_[cone.at], dY + cone.at, steps.column(1));
      addQuadraticDeviation<T>(cone, &lambda_[cone.at], steps.column(0), steps.column(1), mu,
                               scratch_, deviation);
    }
  }

 private:
  struct Member : Jordan<T> {
    int at, term, firstSlice;
    // The roots of det x and det y.
    T rootX = 0, rootY = 0, eta = 0;
  };

  bool areInside(const T* point, T alpha, const T* step) {
    const auto sum = scratch_.take(static_cast<int>(length_), 1);
    addScaled(length_, point, alpha, step, sum.data);
    return std::ranges::all_of(
        members_, [&](const Member& cone) { return cone.isInside(sum.data + cone.at); });
  }

  // Closed forms in x and y, each divided by the root of its determinant. w_ holds w / η.
  void findScaling(Member& cone) {
    const T *x = x_ + cone.at, *y = y_ + cone.at;
    cone.rootX = sqrt(std::max<T>(cone.determinant(x), 0.0));
    cone.rootY = sqrt(std::max<T>(cone.determinant(y), 0.0));
    if (!(cone.rootX * cone.rootY > 0.0))
      throw Breakdown("the iterate is singular to working precision");
    const T overX = 1.0 / cone.rootX, overY = 1.0 / cone.rootY;
    const T gamma = sqrt(2.0 + std::max<T>(2.0, cone.inner(x, y) * overX * overY));
    cone.eta = sqrt(cone.rootX * overY);
    cone.mix(overX / gamma, x, overY / gamma, y, &w_[cone.at]);
    cone.root(1, &w_[cone.at], &v_[cone.at]);

    const T traceX = cone.trace(x) * overX, traceY = cone.trace(y) * overY;
    const T size = cone.eta * cone.rootY, share = size / (traceX + traceY + 2.0 * gamma);
    const T ofX = share * (gamma + traceY) * overX, ofY = share * (gamma + traceX) * overY;
    T* lambda = &lambda_[cone.at];
    for (int i = 0; i < cone.n; ++i) lambda[i] = ofX * x[i] + ofY * y[i];
    cone.addIdentity(0.5 * (size * gamma - cone.trace(lambda)), lambda);
  }

  // With w / η = ω c + c′ / ω for two idempotents, H = η² (I + (ω² − 1) c cᵀ − (1 − ω⁻²) c′ c′ᵀ).
  // The identity and the subtracted part are definite together, as a sparse factor needs.
  void updateLongTerms(const Member& cone) {
    const T *w = &w_[cone.at], radius = cone.radius(w), omega = 0.5 * cone.trace(w) + radius;
    const auto vectors = scratch_.take(cone.n, 2);
    // These are 2 × radius × c and c′, and ω − 1 / ω is twice the radius.
    T *large = vectors.column(0), *small = vectors.column(1);
    std::copy_n(w, cone.n, large);
    cone.addIdentity(-1.0 / omega, large);
    cone.mix(0, large, 1, large, small);
    const T rootOfRadius = sqrt(2.0 * radius), shrink = radius > 0.0 ? 1.0 / rootOfRadius : T(0);
    const T square = cone.eta * cone.eta;
    const int added = cone.term + cone.n;
    std::fill_n(&terms_.weights[cone.term], cone.n, square);
    terms_.weights[added] = square * omega;
    terms_.weights[added + 1] = -square / omega;
    for (int k = 0; k < 2; ++k) {
      const Matrix<T> G = terms_.G(added + k);
      for (int i = 0; i < G.columns; ++i) {
        const Slice<T>& slice = slices_[cone.firstSlice + i];
        T sum = 0;
        for (size_t e = 0; e < slice.size(); ++e)
          sum += slice.values[e] * vectors(slice.place(e), k);
        G(0, i) = shrink * sum;
      }
    }
  }

  // Few cones limit the step, and one look rules out the others.
  double bound(const T* point, T Member::*rootOf, const T* step, double cap) {
    const auto work = scratch_.take(longest_, 2);
    T *moved = work.column(0), *root = work.column(1);
    for (const Member& cone : members_) {
      const T *x = point + cone.at, *dx = step + cone.at;
      for (int i = 0; i < cone.n; ++i) moved[i] = x[i] + cap * dx[i];
      if (cone.isInside(moved)) continue;
      const T over = 1.0 / (cone.*rootOf);
      cone.root(over, x, root);
      cone.unsandwich(over, root, dx, moved);
      cap = boundFromEigenvalue(toDouble(0.5 * cone.trace(moved) - cone.radius(moved)), cap);
    }
    return cap;
  }

  Terms<T>& terms_;
  Scratch<T>& scratch_;
  size_t length_;
  int longest_ = 0;
  std::vector<Member> members_;
  // The long cones' parts of A.
  std::vector<Slice<T>> slices_;
  std::vector<T> w_, v_, lambda_, secondOrder_;
  const T *x_ = nullptr, *y_ = nullptr;
};

}  // namespace conewalk
