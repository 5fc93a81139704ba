#include "cones/hermitian/hermitian_cone.h"

#include "cones/hermitian/scalings.h"
#include "cones/step_bound.h"
#include "schur/rank_one_assembler.h"
#include "schur/real_form_assembler.h"

namespace conewalk {
namespace {

// Complex eigenvalues cost more, so Lanczos takes over sooner.
constexpr int kLargestExactOrder = kLargestExactBound / 3;

double realTraceOfProduct(Matrix<Complex> A, Matrix<Complex> B) {
  double trace = 0;
  for (int j = 0; j < A.rows; ++j)
    for (int i = 0; i < A.rows; ++i)
      trace += A(i, j).real() * B(j, i).real() - A(i, j).imag() * B(j, i).imag();
  return trace;
}

class HermitianCone : public Cone<double> {
 public:
  HermitianCone(Pattern pattern, std::vector<Slice<double>> slices, Direction direction,
                Scratch<double>& scratch, AssemblyScratch<double>& assemblyScratch)
      : n_(pattern.order),
        pattern_(std::move(pattern)),
        form_(pattern_),
        scratch_(scratch),
        algebra_(pattern_, scratch),
        rankOne_(pattern_, slices, scratch),
        assembler_(realFormAssembler(form_, slices, scratch, assemblyScratch)),
        point_(n_),
        inverseY_(point_.X.size()) {
    if (direction == Direction::Nt)
      scaling_ = std::make_unique<HermitianNt>(algebra_, point_);
    else
      scaling_ = std::make_unique<HermitianHkm>(algebra_, point_);
  }

  bool factorPrimal(const double* X, double alpha, const double* dX) override {
    algebra_.unfold(X, point_.LX, alpha, dX);
    return cholesky<Complex>(point_.LX);
  }
  bool factorDual(const double* Y, double alpha, const double* dY) override {
    algebra_.expand(Y, point_.LY, alpha, dY);
    return cholesky<Complex>(point_.LY);
  }

  void settle(double* X, const double* Y) override {
    algebra_.unfold(X_ = X, point_.X);
    Y_ = Y;
  }

  double squaredDistanceFromCentre(double mu) override {
    const auto Z = algebra_.take();
    scalePrimal(X_, Z);
    Z.addToDiagonal(-mu);
    return squaredNorm(Z);
  }

  void linearise() override {
    invertFromCholesky<Complex>(point_.LY, point_.inverseY);
    algebra_.fold(point_.inverseY, inverseY_.data());
    scaling_->update();
  }

  void addToSchur(const SchurEntries<double>& M) override {
    rankOne_.add(scaling_->left(), scaling_->right(), M);
    const auto U = scratch_.take(2 * n_), V = scratch_.take(2 * n_);
    writeRealForm(scaling_->left(), U);
    writeRealForm(scaling_->right(), V);
    assembler_.add({U, V, nullptr}, M);
  }

  void setSecondOrder(double* dX, const double* dY) override {
    const auto step = algebra_.take();
    algebra_.unfold(dX, step);
    scaling_->setSecondOrder(step, dY);
  }

  void primalStep(Aim<double> aim, const double* dY, Extent extent, double* dX) override {
    const bool coupled = aim.secondOrder || !algebra_.isZero(dY);
    if (coupled) scaling_->apply(dY, aim.secondOrder, extent, dX);
    for (size_t k = 0; k < inverseY_.size(); ++k)
      dX[k] = (aim.target * inverseY_[k] - X_[k]) - (coupled ? dX[k] : 0);
  }

  void apply(const double* V, double* out) override { scaling_->apply(V, false, Extent::All, out); }

  double flopsToApplyH() const override {
    return (300 + (algebra_.isSparse() ? 10.0 : 16.0) * n_) * point_.X.size();
  }
  double flopsToAssemble() const override { return assembler_.flops() + rankOne_.flops(); }
  double flopsToCentre() const override { return (160.0 * n_ + 14000) * point_.X.size(); }

  // In HKM's scaling whatever the direction, since all agree near the central path.
  void findCentring(Centring aim, const double* dX, const double* dY, double* out) override {
    const auto A = algebra_.take(), B = algebra_.take(), V = algebra_.take();
    algebra_.unfold(X_, A, aim.primal, dX);
    algebra_.expand(Y_, B, aim.dual, dY);
    multiply<Complex>(A, B, V);
    multiplyTriangular<Complex>(Side::Left, point_.LY, Form::Transposed, V);
    solveTriangular<Complex>(Side::Right, point_.LY, Form::Transposed, V);
    symmetrise(Matrix<Complex>(V));
    std::vector<double> products(n_);
    eigendecompose(V, products.data());
    solveTriangular<Complex>(Side::Left, point_.LY, Form::Transposed, V);
    A.copyFrom(V);
    for (int j = 0; j < n_; ++j) scale(2 * n_, aim.shift(products[j]), partsOf(A.column(j)));
    multiply<Complex>(A, Form::Plain, V, Form::Transposed, B);
    algebra_.fold(B, out);
  }

  // Among many small blocks few limit the step, and a Cholesky factorisation rules out the others.
  double primalBound(double* dX, BoundSearch search) override {
    const auto work = algebra_.take();
    if (n_ <= kLargestExactBound) {
      algebra_.unfold(X_, work, search.cap, dX);
      if (cholesky<Complex>(work)) return search.cap;
    }
    algebra_.unfold(dX, work);
    return bound(point_.LX, work, search);
  }

  double dualBound(const double* dY, BoundSearch search) override {
    const auto work = algebra_.take();
    if (n_ <= kLargestExactBound) {
      algebra_.expand(Y_, work, search.cap, dY);
      if (cholesky<Complex>(work)) return search.cap;
    }
    algebra_.expand(dY, work);
    return bound(point_.LY, work, search);
  }

  // Traces do not depend on the basis, so this works in the one where Y = I.
  void addDeviation(double* dX, const double* dY, double mu,
                    Deviation<double>& deviation) override {
    const auto Z0 = algebra_.take(), Z1 = algebra_.take(), Z2 = algebra_.take(),
               Y1 = algebra_.take();
    algebra_.unfold(dX, Z1);
    algebra_.expand(dY, Y1);
    multiply<Complex>(Z1, Y1, Z0);
    scaling_->conjugate(Z0);
    deviation.secondOrder += squaredNorm(Z0);

    reduceByCholesky<Complex>(point_.LY, Y1);
    Y1.addToDiagonal(1);
    scalePrimal(X_, Z0);
    scalePrimal(dX, Z1);
    addMultiple(Z0.size(), 1, Z0.data, Z1.data);
    multiply<Complex>(Z1, Y1, Z2);
    multiply<Complex>(Z0, Y1, Z1, true);
    Z0.addToDiagonal(-mu);
    Z1.addToDiagonal(-mu);
    deviation.add<Matrix<Complex>>(Z0, Z1, Z2, realTraceOfProduct);
  }

 private:
  // Destroys Δ. To Lanczos, a complex vector is a real one of twice the length.
  double bound(Matrix<Complex> L, Matrix<Complex> delta, BoundSearch search) const {
    if (n_ > kLargestExactOrder)
      return estimatedBound<double>(
          2 * n_, [&](Form form, double* x) { solveTriangular(L, form, numbersOf(x)); },
          [&](const double* x, double* y) { multiplySymmetric(delta, numbersOf(x), numbersOf(y)); },
          search);
    double values[kLargestExactOrder];
    reduceByCholesky(L, delta);
    eigenvalues(delta, values);
    return boundFromEigenvalue(values[0], search.cap);
  }

  // out = LYᴴ V LY
  void scalePrimal(const double* V, Matrix<Complex> out) const {
    algebra_.unfold(V, out);
    multiplyTriangular<Complex>(Side::Left, point_.LY, Form::Transposed, out);
    multiplyTriangular<Complex>(Side::Right, point_.LY, Form::Plain, out);
  }

  void writeRealForm(Matrix<Complex> A, Matrix<double> out) const {
    for (int j = 0; j < n_; ++j)
      for (int i = 0; i < n_; ++i) {
        out(i, j) = out(n_ + i, n_ + j) = A(i, j).real();
        out(i, n_ + j) = -(out(n_ + i, j) = A(i, j).imag());
      }
  }

  int n_;
  const Pattern pattern_;
  const RealForm form_;
  Scratch<double>& scratch_;
  HermitianAlgebra algebra_;
  RankOneAssembler rankOne_;
  BlockAssembler<double> assembler_;
  HermitianPoint point_;
  std::unique_ptr<HermitianScaling> scaling_;
  // These are folded.
  Buffer<double> inverseY_;
  const double *X_ = nullptr, *Y_ = nullptr;
};

bool hasSparseFactor(const Pattern& pattern, Scratch<double>& scratch) {
  if (!HermitianAlgebra(pattern, scratch).isSparse()) return false;
  const RealForm form(pattern);
  PatternAlgebra<double> algebra(form.pattern(), scratch);
  return SlackFactor<double>(algebra, scratch).isSparse();
}

}  // namespace

std::unique_ptr<Cone<double>> makeHermitianCone(const Pattern& pattern,
                                                const std::vector<Slice<double>>& slices,
                                                Direction direction, Scratch<double>& scratch,
                                                AssemblyScratch<double>& assemblyScratch) {
  if (direction != Direction::Hkm && direction != Direction::Nt) return nullptr;
  if (hasSparseFactor(pattern, scratch)) return nullptr;
  return std::make_unique<HermitianCone>(pattern, slices, direction, scratch, assemblyScratch);
}

}  // namespace conewalk
