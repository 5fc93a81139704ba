#include "data/decompositions.h"

#include <algorithm>
#include <stdexcept>

#include "linalg/blas.h"
#include "linalg/dense.h"

extern "C" {
using Out = double*;
void dsyev_(Flag, Flag, Int, Out, Int, Out, Out, Int, int*, size_t, size_t);
void zheev_(Flag, Flag, Int, Out, Int, Out, Out, Int, Out, int*, size_t, size_t);
void dgeev_(Flag, Flag, Int, Out, Int, Out, Out, Out, Int, Out, Int, Out, Int, int*, size_t,
            size_t);
void zgeev_(Flag, Flag, Int, Out, Int, Out, Out, Int, Out, Int, Out, Int, Out, int*, size_t,
            size_t);
void dggev_(Flag, Flag, Int, Out, Int, Out, Int, Out, Out, Out, Out, Int, Out, Int, Out, Int, int*,
            size_t, size_t);
void zggev_(Flag, Flag, Int, Out, Int, Out, Int, Out, Out, Out, Int, Out, Int, Out, Int, Out, int*,
            size_t, size_t);
void dgesvd_(Flag, Flag, Int, Int, Out, Int, Out, Out, Int, Out, Int, Out, Int, int*, size_t,
             size_t);
void zgesvd_(Flag, Flag, Int, Int, Out, Int, Out, Out, Int, Out, Int, Out, Int, Out, int*, size_t,
             size_t);
void zgees_(Flag, Flag, void*, Int, Out, Int, int*, Out, Out, Int, Out, Int, Out, int*, int*,
            size_t, size_t);
void dgeqp3_(Int, Int, Out, Int, int*, Out, Out, Int, int*);
void zgeqp3_(Int, Int, Out, Int, int*, Out, Out, Int, Out, int*);
void dorgqr_(Int, Int, Int, Out, Int, Out, Out, Int, int*);
void zungqr_(Int, Int, Int, Out, Int, Out, Out, Int, int*);
void zgetrf_(Int, Int, Out, Int, int*, int*);
void zgetrs_(Flag, Int, Int, In, Int, Int, Out, Int, int*, size_t);
}

namespace conewalk {
namespace {

// More than any of these routines asks for.
struct Work {
  int length;
  std::vector<double> main, real;
  int info = 0;

  explicit Work(const DataMatrix& A)
      : length(66 * (A.rows + A.columns + 1)), main(2 * size_t(length)), real(length) {}

  void check() const {
    if (info != 0) throw Breakdown("the iteration did not converge");
  }
};

DataMatrix columnOf(const std::vector<int>& integers) {
  DataMatrix column(static_cast<int>(integers.size()), 1, false);
  std::ranges::copy(integers, column.data());
  return column;
}

DataMatrices hermitian(char job, DataMatrix A) {
  Work w(A);
  const int n = A.rows;
  DataMatrix values(n, 1, false);
  if (A.isComplex)
    zheev_(&job, "U", &n, A.data(), &n, values.data(), w.main.data(), &w.length, w.real.data(),
           &w.info, 1, 1);
  else
    dsyev_(&job, "U", &n, A.data(), &n, values.data(), w.main.data(), &w.length, &w.info, 1, 1);
  w.check();
  return {values, A};
}

// The real routines give all real parts and then all imaginary ones, and a conjugate pair of
// vectors as its real part beside its imaginary part.
DataMatrices unpacked(const DataMatrix& parts, const DataMatrix& packed) {
  const size_t n = parts.rows;
  DataMatrix values(parts.rows, 1, true), vectors(packed.rows, packed.columns, true);
  for (size_t j = 0; j < n; ++j) {
    const double imaginary = parts.numbers[n + j];
    values.numbers[2 * j] = parts.numbers[j];
    values.numbers[2 * j + 1] = imaginary;
    const double* first = packed.numbers.data() + n * (imaginary < 0 ? j - 1 : j);
    for (size_t i = 0; i < n; ++i) {
      vectors.numbers[2 * (i + j * n)] = first[i];
      if (imaginary != 0)
        vectors.numbers[2 * (i + j * n) + 1] = imaginary > 0 ? first[n + i] : -first[n + i];
    }
  }
  return {values, vectors};
}

DataMatrices eigen(char job, DataMatrix A) {
  Work w(A);
  const int n = A.rows;
  DataMatrix values(n, 1, true), V(n, n, A.isComplex);
  if (A.isComplex)
    zgeev_("N", &job, &n, A.data(), &n, values.data(), V.data(), &n, V.data(), &n, w.main.data(),
           &w.length, w.real.data(), &w.info, 1, 1);
  else
    dgeev_("N", &job, &n, A.data(), &n, values.data(), values.data() + n, V.data(), &n, V.data(),
           &n, w.main.data(), &w.length, &w.info, 1, 1);
  w.check();
  return A.isComplex ? DataMatrices{values, V} : unpacked(values, V);
}

DataMatrices pencil(char job, DataMatrix A, DataMatrix B) {
  Work w(A);
  const int n = A.rows;
  DataMatrix alpha(n, 1, true), beta(n, 1, A.isComplex), V(n, n, A.isComplex);
  if (A.isComplex)
    zggev_("N", &job, &n, A.data(), &n, B.data(), &n, alpha.data(), beta.data(), V.data(), &n,
           V.data(), &n, w.main.data(), &w.length, w.real.data(), &w.info, 1, 1);
  else
    dggev_("N", &job, &n, A.data(), &n, B.data(), &n, alpha.data(), alpha.data() + n, beta.data(),
           V.data(), &n, V.data(), &n, w.main.data(), &w.length, &w.info, 1, 1);
  w.check();
  DataMatrices found = A.isComplex ? DataMatrices{alpha, V} : unpacked(alpha, V);
  found.push_back(beta);
  return found;
}

DataMatrices singular(char job, DataMatrix A) {
  Work w(A);
  const int m = A.rows, n = A.columns, least = std::min(m, n);
  const auto count = [&](int all) { return job == 'A' ? all : job == 'S' ? least : 1; };
  DataMatrix values(least, 1, false), U(m, count(m), A.isComplex), Vh(count(n), n, A.isComplex);
  if (A.isComplex)
    zgesvd_(&job, &job, &m, &n, A.data(), &m, values.data(), U.data(), &m, Vh.data(), &Vh.rows,
            w.main.data(), &w.length, w.real.data(), &w.info, 1, 1);
  else
    dgesvd_(&job, &job, &m, &n, A.data(), &m, values.data(), U.data(), &m, Vh.data(), &Vh.rows,
            w.main.data(), &w.length, &w.info, 1, 1);
  w.check();
  return {values, U, Vh};
}

DataMatrices schur(DataMatrix A) {
  Work w(A);
  const int n = A.rows;
  int selected = 0;
  DataMatrix values(n, 1, true), U(n, n, true);
  zgees_("V", "N", nullptr, &n, A.data(), &n, &selected, values.data(), U.data(), &n, w.main.data(),
         &w.length, w.real.data(), nullptr, &w.info, 1, 1);
  w.check();
  return {U, A};
}

DataMatrices qr(char job, bool pivots, DataMatrix A) {
  Work w(A);
  const int m = A.rows, n = A.columns, least = std::min(m, n);
  // A column that is marked stays where it is.
  std::vector<int> order(n, pivots ? 0 : 1);
  DataMatrix tau(least, 1, A.isComplex), Q(m, job == 'A' ? m : least, A.isComplex);
  if (A.isComplex)
    zgeqp3_(&m, &n, A.data(), &m, order.data(), tau.data(), w.main.data(), &w.length, w.real.data(),
            &w.info);
  else
    dgeqp3_(&m, &n, A.data(), &m, order.data(), tau.data(), w.main.data(), &w.length, &w.info);
  std::copy_n(A.data(), std::min(A.numbers.size(), Q.numbers.size()), Q.data());
  (A.isComplex ? zungqr_ : dorgqr_)(&m, &Q.columns, &least, Q.data(), &m, tau.data(), w.main.data(),
                                    &w.length, &w.info);
  return {Q, A, columnOf(order)};
}

DataMatrices cholesky(DataMatrix A) {
  int failedAt = 0;
  if (A.isComplex)
    zpotrf_("U", &A.rows, reinterpret_cast<ComplexNumber*>(A.data()), &A.rows, &failedAt, 1);
  else
    dpotrf_("U", &A.rows, A.data(), &A.rows, &failedAt, 1);
  return {A, columnOf({failedAt})};
}

DataMatrices solve(DataMatrix A, DataMatrix B) {
  const int n = A.rows;
  int info = 0;
  std::vector<int> swaps(n);
  (A.isComplex ? zgetrf_ : dgetrf_)(&n, &n, A.data(), &n, swaps.data(), &info);
  if (info == 0)
    (A.isComplex ? zgetrs_ : dgetrs_)("N", &n, &B.columns, A.data(), &n, swaps.data(), B.data(), &n,
                                      &info, 1);
  return {B, A, columnOf(swaps)};
}

void require(bool holds) {
  if (!holds) throw std::invalid_argument("the operands do not suit the routine");
}

}  // namespace

DataMatrices decompose(const std::string& routine, char job, DataMatrices operands) {
  require(!operands.empty());
  const DataMatrix& A = operands.front();
  const DataMatrix& B = operands.back();
  const bool isSized = job == 'A' || job == 'S';
  if (routine == "singular" && (isSized || job == 'N')) return singular(job, A);
  if ((routine == "qr" || routine == "pivoted qr") && isSized) return qr(job, routine != "qr", A);

  require(A.rows == A.columns && B.rows == A.rows && B.isComplex == A.isComplex);
  if (routine == "solve") return solve(A, B);
  if (routine == "cholesky") return cholesky(A);
  if (routine == "schur" && A.isComplex) return schur(A);

  require(B.columns == A.columns && (job == 'V' || job == 'N'));
  if (routine == "hermitian") return hermitian(job, A);
  if (routine == "pencil") return pencil(job, A, B);
  require(routine == "eigen");
  return eigen(job, A);
}

}  // namespace conewalk
