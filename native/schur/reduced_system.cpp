#include "schur/reduced_system.h"

#include <cstring>

#include "schur/dense_system.h"
#include "sparse/elimination.h"

namespace conewalk {
namespace {

// With s for the solved entries of Δy and k for the kept ones, this factors Zᵀ M Z for Z = [−T; I],
// which is smaller than M and positive definite.
class ReducedSystem : public NewtonSystem<double> {
 public:
  ReducedSystem(ConeProduct<double>& cones, Elimination elimination)
      : cones_(cones),
        elimination_(std::move(elimination)),
        count_(static_cast<int>(elimination_.solved.size())),
        order_(static_cast<int>(elimination_.kept.size())),
        M_(order_, true, order_ + count_),
        Mss_(count_),
        storage_(static_cast<size_t>(order_) * count_),
        U_(storage_.data(), order_, count_),
        runEnds_(order_) {
    const std::vector<int>& kept = elimination_.kept;
    for (int i = order_; i-- > 0;)
      runEnds_[i] = i + 1 < order_ && kept[i + 1] == kept[i] + 1 ? runEnds_[i + 1] : i + 1;
  }

  void factor() override {
    M_.factor([this](const SchurEntries<double>& M) { assemble(M); });
  }
  bool factorCoarsely() override {
    return M_.factorCoarsely([this](const SchurEntries<double>& M) { assemble(M); });
  }

  // Mks is gone, but Mks = U + ½ Tᵀ Mss. With w = E v and h = es − ½ Mss w,
  //     Zᵀ M Z Δyk = ek − U w − Tᵀ h,   Δys = w − T Δyk,   Δx = Eᵀ (h − ½ Mss Δys − Uᵀ Δyk).
  void solve(double* x) override {
    const auto& [solved, kept] = std::tie(elimination_.solved, elimination_.kept);
    double* h = x + order_ + count_;
    std::vector<double> w(h, h + count_), y(order_);
    elimination_.apply(w.data());
    for (int k = 0; k < count_; ++k)
      h[k] = x[solved[k]] - 0.5 * dot(count_, Mss_.column(k), w.data());
    for (int j = 0; j < order_; ++j) y[j] = x[kept[j]];
    for (int k = 0; k < count_; ++k) axpy(order_, -w[k], U_.column(k), y.data());
    elimination_.forEachInT([&](int k, int j, double value) { y[j] -= value * h[k]; });
    M_.solve(y.data());
    elimination_.forEachInT([&](int k, int j, double value) { w[k] -= value * y[j]; });
    for (int j = 0; j < order_; ++j) x[kept[j]] = y[j];
    for (int k = 0; k < count_; ++k) {
      x[solved[k]] = w[k];
      h[k] -= 0.5 * dot(count_, Mss_.column(k), w.data()) + dot(order_, U_.column(k), y.data());
    }
    elimination_.applyTransposed(h);
  }

 private:
  static constexpr int kStripRows = 32;

  // Zᵀ M Z = Mkk − U T − (U T)ᵀ, for U = Mks − ½ Tᵀ Mss. It takes the place of M in memory.
  void assemble(const SchurEntries<double>& whole) {
    assembleSchur(cones_, whole);
    const InPhase phase(Phase::SchurFactor);
    const Matrix<double> M = whole.dense(), R(M.data, order_);
    // What rounding leaves of the part that cancels must not make a pivot negative.
    for (int i = 0; i < M.rows; ++i) M(i, i) *= 1 + M_.shift();
    takeSolvedColumns(M);
    double* to = R.data;
    for (int j = 0; j < order_; ++j, to += order_) {
      const double* from = M.column(elimination_.kept[j]);
      for (int i = j; i < order_; i = runEnds_[i])
        if (runEnds_[i] == i + 1)
          to[i] = from[elimination_.kept[i]];
        else
          std::memmove(to + i, from + elimination_.kept[i], (runEnds_[i] - i) * sizeof(double));
    }
    inStrips(Mss_, [&](int top, int height, auto product) {
      for (int j = 0; j < order_; ++j)
        if (const double* column = product(j))
          for (int i = 0; i < height; ++i) U_(j, top + i) -= 0.5 * column[i];
    });
    // In two passes, so that no two strips write the same entry.
    inStrips(U_, [&](int top, int height, auto product) {
      for (int j = 0; j < top + height; ++j)
        if (const double* column = product(j))
          for (int i = std::max(0, j - top); i < height; ++i) R(top + i, j) -= column[i];
    });
    inStrips(U_, [&](int top, int height, auto product) {
      for (int j = top; j < order_; ++j)
        if (const double* column = product(j))
          for (int i = 0; i < std::min(height, j - top + 1); ++i) R(j, top + i) -= column[i];
    });
    countFlops(2.0 * M.rows * elimination_.values.size());
  }

  void takeSolvedColumns(Matrix<double> M) {
    // Neighbouring rows of M share cache lines, so they are fetched together.
    std::vector<int> byRow(count_);
    std::iota(byRow.begin(), byRow.end(), 0);
    std::ranges::sort(byRow, {}, [&](int k) { return elimination_.solved[k]; });
    parallelRanges(count_, 3.0 * M.rows * count_, 8, [&](size_t first, size_t end) {
      const auto copy = [&](const std::vector<int>& rows, Matrix<double> to) {
        for (int top = 0; top < to.rows; top += kStripRows)
          for (size_t next = first; next < end; ++next)
            for (int i = top, k = byRow[next]; i < std::min(to.rows, top + kStripRows); ++i) {
              const auto [column, row] = std::minmax(rows[i], elimination_.solved[k]);
              to(i, k) = M(row, column);
            }
      };
      copy(elimination_.kept, U_);
      copy(elimination_.solved, Mss_);
    });
  }

  // Calls use(top, height, product) for a few rows of A at a time. product(j) is those rows of
  // column j of A T, or null where that column of T is empty.
  template <class Use>
  void inStrips(Matrix<double> A, Use use) const {
    const Lists& equalities = elimination_.equalities;
    const double nanoseconds = A.rows * (0.2 * elimination_.values.size() + order_);
    parallelFor((A.rows + kStripRows - 1) / kStripRows, nanoseconds, [&](int task) {
      std::vector<double> storage(static_cast<size_t>(kStripRows) * (count_ + 1));
      const Matrix<double> strip(storage.data(), kStripRows, count_);
      const int top = task * kStripRows;
      copyToStrip(A, top, strip);
      use(top, std::min(kStripRows, A.rows - top), [&](int j) -> const double* {
        if (equalities[j].empty()) return nullptr;
        double* column = strip.column(count_);
        std::fill_n(column, kStripRows, 0.0);
        addColumns(strip, equalities[j].size(), equalities[j].data(),
                   &elimination_.values[equalities.starts[j]], column);
        return column;
      });
    });
  }

  ConeProduct<double>& cones_;
  const Elimination elimination_;
  int count_, order_;
  SchurMatrix<double> M_;
  SquareMatrix<double> Mss_;
  Buffer<double> storage_;
  Matrix<double> U_;
  // For each kept row, the end of the consecutive ones from it on.
  std::vector<int> runEnds_;
};

std::vector<Elimination::Row> equalitiesOf(Terms<double>& terms) {
  std::vector<Elimination::Row> rows;
  for (int t : terms.couplings.freeTerms) {
    const double* value = terms.G(t).data;
    rows.emplace_back();
    for (int i : terms.couplings.supports[t]) rows.back().push_back({i, *value++});
  }
  return rows;
}

}  // namespace

Reduced eliminateEqualities(ConeProduct<double>& cones, double flops) {
  constexpr double kFewestFlops = 1e8;
  // In flops of a dense product, one of a product with T.
  constexpr double kFlopsPerSparseFlop = 4;
  if (flops < kFewestFlops) return {};
  auto elimination =
      Elimination::of(equalitiesOf(cones.terms()), cones.terms().couplings.constraints, flops);
  if (!elimination) return {};
  const double order = elimination->kept.size(), m = order + elimination->solved.size();
  const double sparseFlops = 2 * m * elimination->values.size();
  // At the same cost it still gains, since it can be factored in single precision.
  if (std::pow(order, 3) / 3 + kFlopsPerSparseFlop * sparseFlops > 1.1 * flops) return {};
  return {std::make_unique<ReducedSystem>(cones, std::move(*elimination)), order};
}

}  // namespace conewalk
