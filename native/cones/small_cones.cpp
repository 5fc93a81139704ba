#include "cones/small_cones.h"

#include <Eigen/Eigenvalues>

#include "cones/step_bound.h"
#include "problem/layout.h"

namespace conewalk {
namespace {

// HKM and NT both have H(V) = sym(F Fᵀ V K Kᵀ), so a constraint's row of G is Fᵀ Aᵢ K. For HKM,
// F Fᵀ = X and K Kᵀ = Y⁻¹. For NT both are W.
template <int N>
class SmallCones : public Cone<double> {
 public:
  SmallCones(int count, Direction direction, Terms<double>& terms, int firstTerm)
      : isNt_(direction == Direction::Nt), terms_(terms), firstTerm_(firstTerm), blocks_(count) {}

  bool factorPrimal(const double* X, double alpha, const double* dX) override {
    for (size_t k = 0; k < blocks_.size(); ++k)
      if (!factor(dense(X, k) + alpha * dense(dX, k), blocks_[k].LX)) return false;
    return true;
  }

  bool factorDual(const double* Y, double alpha, const double* dY) override {
    for (size_t k = 0; k < blocks_.size(); ++k)
      if (!factor(unpacked(Y, k) + alpha * unpacked(dY, k), blocks_[k].LY)) return false;
    return true;
  }

  void settle(double* X, const double* Y) override {
    X_ = X;
    Y_ = Y;
  }

  double squaredDistanceFromCentre(double mu) override {
    double sum = 0;
    for (size_t k = 0; k < blocks_.size(); ++k)
      sum += (scaledPrimal(X_, k) - mu * Square::Identity()).squaredNorm();
    return sum;
  }

  void linearise() override {
    for (size_t k = 0; k < blocks_.size(); ++k) {
      State& block = blocks_[k];
      block.F = block.LX;
      Square K = inverse(block.LY).transpose();
      block.inverseY = K * K.transpose();
      if (isNt_) K = block.F = rootOfW(block);
      block.left = block.F * block.F.transpose();
      const int term = firstTerm_ + static_cast<int>(k);
      const Matrix<double> A = terms_.sources(term), G = terms_.G(term);
      for (int i = 0; i < A.columns; ++i)
        dense(G.data, i) = block.F.transpose() * Square(unpacked(A.data, i) * K);
      terms_.weights[term] = 1;
    }
  }

  void setSecondOrder(double* dX, const double* dY) override {
    for (size_t k = 0; k < blocks_.size(); ++k) {
      State& block = blocks_[k];
      const Square Q = dense(dX, k) * unpacked(dY, k);
      if (!isNt_) {
        block.secondOrder = symmetricPart(Q * block.inverseY);
        continue;
      }
      Square Z = symmetricPart(conjugated(k, Q));
      for (int j = 0; j < N; ++j)
        for (int i = 0; i < N; ++i) Z(i, j) *= 2 / (block.lambda[i] + block.lambda[j]);
      block.secondOrder = symmetricPart(block.F * Z * block.F.transpose());
    }
  }

  void primalStep(Aim<double> aim, const double* dY, Extent, double* dX) override {
    for (size_t k = 0; k < blocks_.size(); ++k) {
      dense(dX, k) = aim.target * blocks_[k].inverseY - dense(X_, k) - applied(dY, k);
      if (aim.secondOrder) dense(dX, k) -= blocks_[k].secondOrder;
    }
  }

  void apply(const double* V, double* out) override {
    for (size_t k = 0; k < blocks_.size(); ++k) dense(out, k) = applied(V, k);
  }

  double flopsToApplyH() const override { return 60.0 * N * N * N * blocks_.size(); }

  double primalBound(double* dX, BoundSearch search) override {
    for (size_t k = 0; k < blocks_.size(); ++k)
      search.cap = bound(dense(X_, k), blocks_[k].LX, dense(dX, k), search.cap);
    return search.cap;
  }

  double dualBound(const double* dY, BoundSearch search) override {
    for (size_t k = 0; k < blocks_.size(); ++k)
      search.cap = bound(unpacked(Y_, k), blocks_[k].LY, unpacked(dY, k), search.cap);
    return search.cap;
  }

  // In the basis where Y = I.
  void addDeviation(double* dX, const double* dY, double mu, Deviation<double>& sum) override {
    for (size_t k = 0; k < blocks_.size(); ++k) {
      sum.secondOrder += conjugated(k, dense(dX, k) * unpacked(dY, k)).squaredNorm();
      const Square I = Square::Identity(), X = scaledPrimal(X_, k), X1 = X + scaledPrimal(dX, k);
      const Square Y1 = I + reduced(blocks_[k].LY, unpacked(dY, k));
      sum.add<Square>(X - mu * I, X * Y1 + X1 - mu * I, X1 * Y1,
                      [](const Square& A, const Square& B) { return (A * B).trace(); });
    }
  }

 private:
  using Square = Eigen::Matrix<double, N, N>;
  using Spectrum = Eigen::SelfAdjointEigenSolver<Square>;
  struct State {
    Square LX, LY, inverseY, F, left, secondOrder;
    Eigen::Vector<double, N> lambda;
  };

  static Eigen::Map<Square> dense(double* X, size_t k) { return Eigen::Map<Square>(X + k * N * N); }
  static Square dense(const double* X, size_t k) { return Square(X + k * N * N); }

  static Square unpacked(const double* V, size_t k) {
    Square A;
    V += k * N * (N + 1) / 2;
    for (int j = 0; j < N; ++j)
      for (int i = j; i < N; ++i) A(i, j) = A(j, i) = *V++;
    return A;
  }

  static Square symmetricPart(const Square& A) { return 0.5 * (A + A.transpose()); }

  // Eigen's own Cholesky and triangular solves do not unroll, and take several times as long.
  static bool factor(const Square& A, Square& L) {
    L.setZero();
    for (int j = 0; j < N; ++j)
      for (int i = j; i < N; ++i) {
        double sum = A(i, j);
        for (int k = 0; k < j; ++k) sum -= L(i, k) * L(j, k);
        if (i == j && !(sum > 0 && std::isfinite(sum))) return false;
        L(i, j) = i == j ? std::sqrt(sum) : sum / L(j, j);
      }
    return true;
  }

  static Square inverse(const Square& L) {
    Square R = Square::Zero();
    for (int i = 0; i < N; ++i) {
      R(i, i) = 1 / L(i, i);
      for (int j = 0; j < i; ++j)
        for (int k = j; k < i; ++k) R(i, j) -= R(i, i) * L(i, k) * R(k, j);
    }
    return R;
  }

  // L⁻¹ A L⁻ᵀ
  static Square reduced(const Square& L, const Square& A) {
    const Square R = inverse(L);
    return R * A * R.transpose();
  }

  static double bound(const Square& A, const Square& L, const Square& step, double cap) {
    if (Square work; factor(A + cap * step, work)) return cap;
    const Spectrum spectrum(reduced(L, step), Eigen::EigenvaluesOnly);
    return boundFromEigenvalue(spectrum.eigenvalues()[0], cap);
  }

  // The F with F Fᵀ = W, and Fᵀ Y F = F⁻¹ X F⁻ᵀ = diag(λ).
  static Square rootOfW(State& block) {
    const Square K = block.LY.transpose() * block.LX;
    const Spectrum spectrum(K.transpose() * K);
    if (!(spectrum.eigenvalues()[0] > 0))
      throw Breakdown("the iterate is singular to working precision");
    block.lambda = spectrum.eigenvalues().cwiseSqrt();
    return block.LX * spectrum.eigenvectors() *
           block.lambda.cwiseSqrt().cwiseInverse().asDiagonal();
  }

  Square applied(const double* V, size_t k) const {
    const State& block = blocks_[k];
    return symmetricPart(block.left * unpacked(V, k) * (isNt_ ? block.left : block.inverseY));
  }

  Square scaledPrimal(const double* X, size_t k) const {
    return blocks_[k].LY.transpose() * dense(X, k) * blocks_[k].LY;
  }

  // P Z P⁻¹
  Square conjugated(size_t k, const Square& Z) const {
    const State& block = blocks_[k];
    if (!isNt_) return block.LY.transpose() * Z * inverse(block.LY).transpose();
    const Square inverseF =
        block.lambda.cwiseInverse().asDiagonal() * block.F.transpose() * unpacked(Y_, k);
    return inverseF * Z * block.F;
  }

  bool isNt_;
  Terms<double>& terms_;
  int firstTerm_;
  std::vector<State> blocks_;
  const double *X_ = nullptr, *Y_ = nullptr;
};

template <int N>
std::unique_ptr<Cone<double>> make(int order, int count, Direction direction, Terms<double>& terms,
                                   int firstTerm) {
  if constexpr (N > 2)
    if (order < N) return make<N - 1>(order, count, direction, terms, firstTerm);
  return std::make_unique<SmallCones<N>>(count, direction, terms, firstTerm);
}

}  // namespace

std::unique_ptr<Cone<double>> makeSmallCones(int order, int count, Direction direction,
                                             Terms<double>& terms, int firstTerm) {
  return make<kLargestSmallOrder>(order, count, direction, terms, firstTerm);
}

}  // namespace conewalk
