#pragma once

// OpenBLAS's Fortran symbols, since Debian builds it without LAPACKE. Routines that are compiled
// from Fortran take the length of each character argument at the end.

#include <complex>
#include <cstddef>

extern "C" {
using Flag = const char*;
using Int = const int*;

#define CONEWALK_DECLARE_BLAS(p, T)                                                              \
  void p##gemm_(Flag, Flag, Int, Int, Int, const T*, const T*, Int, const T*, Int, const T*, T*, \
                Int);                                                                            \
  void p##syrk_(Flag, Flag, Int, Int, const T*, const T*, Int, const T*, T*, Int);               \
  void p##trsm_(Flag, Flag, Flag, Flag, Int, Int, const T*, const T*, Int, T*, Int);             \
  void p##gemv_(Flag, Int, Int, const T*, const T*, Int, const T*, Int, const T*, T*, Int);      \
  void p##trsv_(Flag, Flag, Flag, Int, const T*, Int, T*, Int);                                  \
  void p##potrf_(Flag, Int, T*, Int, int*, size_t);
CONEWALK_DECLARE_BLAS(s, float)
CONEWALK_DECLARE_BLAS(d, double)
#undef CONEWALK_DECLARE_BLAS

using In = const double*;
void dsymv_(Flag, Int, In, In, Int, In, Int, In, double*, Int);
void dtrmm_(Flag, Flag, Flag, Flag, Int, Int, In, In, Int, double*, Int);
void dsyr2k_(Flag, Flag, Int, Int, In, In, Int, In, Int, In, double*, Int);
void dlaswp_(Int, double*, Int, Int, Int, Int, Int);
void dlatrd_(Flag, Int, Int, double*, Int, double*, double*, double*, Int, size_t);
void dsterf_(Int, double*, double*, int*);
void dstedc_(Flag, Int, double*, double*, double*, Int, double*, Int, int*, Int, int*, size_t);
void dormtr_(Flag, Flag, Flag, Int, Int, In, Int, In, double*, Int, double*, Int, int*, size_t,
             size_t, size_t);
void dgetrf_(Int, Int, double*, Int, int*, int*);
void dgetrs_(Flag, Int, Int, In, Int, Int, double*, Int, int*, size_t);
void dsyevd_(Flag, Flag, Int, double*, Int, double*, double*, Int, int*, Int, int*, size_t, size_t);
void dstev_(Flag, Int, double*, double*, double*, Int, double*, int*, size_t);

using ComplexNumber = std::complex<double>;
void zgemm_(Flag, Flag, Int, Int, Int, const ComplexNumber*, const ComplexNumber*, Int,
            const ComplexNumber*, Int, const ComplexNumber*, ComplexNumber*, Int);
void zherk_(Flag, Flag, Int, Int, In, const ComplexNumber*, Int, In, ComplexNumber*, Int);
void ztrmm_(Flag, Flag, Flag, Flag, Int, Int, const ComplexNumber*, const ComplexNumber*, Int,
            ComplexNumber*, Int);
void ztrsm_(Flag, Flag, Flag, Flag, Int, Int, const ComplexNumber*, const ComplexNumber*, Int,
            ComplexNumber*, Int);
void zpotrf_(Flag, Int, ComplexNumber*, Int, int*, size_t);
void zheevd_(Flag, Flag, Int, ComplexNumber*, Int, double*, ComplexNumber*, Int, double*, Int, int*,
             Int, int*, size_t, size_t);

void openblas_set_num_threads(int);
int openblas_get_parallel();
}

namespace conewalk {

template <class T>
struct Blas;

template <>
struct Blas<float> {
  static constexpr auto gemm = sgemm_;
  static constexpr auto syrk = ssyrk_;
  static constexpr auto trsm = strsm_;
  static constexpr auto gemv = sgemv_;
  static constexpr auto trsv = strsv_;
  static constexpr auto potrf = spotrf_;
};

template <>
struct Blas<double> {
  static constexpr auto gemm = dgemm_;
  static constexpr auto syrk = dsyrk_;
  static constexpr auto trmm = dtrmm_;
  static constexpr auto trsm = dtrsm_;
  static constexpr auto gemv = dgemv_;
  static constexpr auto trsv = dtrsv_;
  static constexpr auto potrf = dpotrf_;
};

template <>
struct Blas<std::complex<double>> {
  static constexpr auto gemm = zgemm_;
  static constexpr auto syrk = zherk_;
  static constexpr auto trmm = ztrmm_;
  static constexpr auto trsm = ztrsm_;
  static constexpr auto potrf = zpotrf_;
};

constexpr int kUnitStride = 1;

template <class Enum>
Flag flag(const Enum& value) {
  return reinterpret_cast<Flag>(&value);
}

}  // namespace conewalk
