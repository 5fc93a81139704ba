#include "linalg/blas_threads.h"

#include "linalg/blas.h"
#include "linalg/parallel.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

namespace conewalk {

void useOneBlasThread() { openblas_set_num_threads(1); }

void useOneBlasThreadHere() {
#ifndef _WIN32
  // The runtime is there only if OpenBLAS has brought it.
  if (void* set = dlsym(RTLD_DEFAULT, "omp_set_num_threads"))
    reinterpret_cast<void (*)(int)>(set)(1);
#endif
}

bool isBlasReentrant() { return openblas_get_parallel() != 0; }

BlasThreads::BlasThreads(bool isWorthIt)
    : used_(isWorthIt && threadLimit() > 1 && !insideParallelWork()) {
  if (used_) openblas_set_num_threads(threadLimit());
}

BlasThreads::~BlasThreads() {
  if (used_) useOneBlasThread();
}

}  // namespace conewalk
