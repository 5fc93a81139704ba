// The optional module: MPI and ScaLAPACK behind `Cluster`. src/native/cluster.ts describes it.

#include <mpi.h>
#include <napi.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "cluster/cluster.h"

extern "C" {
void Cblacs_get(int, int, int*);
void Cblacs_gridinit(int*, const char*, int, int);
void Cblacs_gridinfo(int, int*, int*, int*, int*);
using Int = const int*;
void pdpotrf_(const char*, Int, double*, Int, Int, Int, int*, size_t);
void pspotrf_(const char*, Int, float*, Int, Int, Int, int*, size_t);
void pdtrsv_(const char*, const char*, const char*, Int, double*, Int, Int, Int, double*, Int, Int,
             Int, Int);
void pstrsv_(const char*, const char*, const char*, Int, float*, Int, Int, Int, float*, Int, Int,
             Int, Int);
}

// PBLAS asks this how many columns to multiply at once. It is meant to be replaced, and says 32.
extern "C" [[gnu::visibility("default")]] int pilaenv_(const int*, const char*) {
  return conewalk::Grid::kBlock;
}

namespace conewalk {
namespace {

constexpr int kFirst = 1;

class MpiCluster : public Cluster {
 public:
  // The ranks of one grid column assemble the same columns, so the grid is kept wide.
  explicit MpiCluster(int ranks) {
    int rows = 1;
    for (int count = 2; 2 * count * count <= ranks; ++count)
      if (ranks % count == 0) rows = count;
    Cblacs_get(0, 0, &context_);
    Cblacs_gridinit(&context_, "Row", rows, ranks / rows);
    Cblacs_gridinfo(context_, &grid_.rows, &grid_.columns, &grid_.row, &grid_.column);
  }

  Grid grid() const override { return grid_; }

  void share(void* data, size_t bytes) override {
    constexpr size_t kPiece = 1 << 30;
    for (size_t done = 0; done < bytes; done += kPiece)
      MPI_Bcast(static_cast<char*>(data) + done, static_cast<int>(std::min(kPiece, bytes - done)),
                MPI_BYTE, 0, MPI_COMM_WORLD);
  }

  void sum(double* values, size_t count) override {
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
  }

  void abort(const char* reason) override {
    std::fprintf(stderr, "conewalk: rank %d failed: %s\n", grid_.row * grid_.columns + grid_.column,
                 reason);
    MPI_Abort(MPI_COMM_WORLD, 1);
  }

  bool factor(int n, double* A, int height) override { return factorBy(pdpotrf_, n, A, height); }
  bool factor(int n, float* A, int height) override { return factorBy(pspotrf_, n, A, height); }
  void solve(int n, double* L, int height, double* x) override {
    solveBy(pdtrsv_, n, L, height, x);
  }
  void solve(int n, float* L, int height, float* x) override { solveBy(pstrsv_, n, L, height, x); }

 private:
  std::array<int, 9> descriptor(int rows, int columns, int height) const {
    return {1, context_, rows, columns, Grid::kBlock, Grid::kBlock, 0, 0, std::max(height, 1)};
  }

  bool factorBy(auto potrf, int n, auto* A, int height) {
    int info = 0;
    potrf("L", &n, A, &kFirst, &kFirst, descriptor(n, n, height).data(), &info, 1);
    return info == 0;
  }

  void solveBy(auto trsv, int n, auto* L, int height, auto* x) {
    for (const char* form : {"N", "T"})
      trsv("L", form, "N", &n, L, &kFirst, &kFirst, descriptor(n, n, height).data(), x, &kFirst,
           &kFirst, descriptor(n, 1, height).data(), &kFirst);
  }

  int context_ = 0;
  Grid grid_{};
};

using Info = const Napi::CallbackInfo&;

Napi::Value start(Info info) {
  int level, rank, ranks, neighbours;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  MPI_Comm host;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
  MPI_Comm_size(host, &neighbours);
  MPI_Comm_free(&host);
  double memory = info[0].As<Napi::Number>().DoubleValue() / neighbours;
  MPI_Allreduce(MPI_IN_PLACE, &memory, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);

  const auto handle = Napi::External<Cluster>::New(info.Env(), new MpiCluster(ranks));
  const napi_type_tag tag{kClusterTag[0], kClusterTag[1]};
  handle.TypeTag(&tag);
  Napi::Object out = Napi::Object::New(info.Env());
  out.Set("rank", rank);
  out.Set("ranks", ranks);
  out.Set("ranksOnHost", neighbours);
  out.Set("memoryPerRank", memory);
  out.Set("handle", handle);
  return out;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports.Set("start", Napi::Function::New(env, start));
  exports.Set("finish", Napi::Function::New(env, [](Info) { MPI_Finalize(); }));
  return exports;
}

}  // namespace

NODE_API_MODULE(cluster, initialise)

}  // namespace conewalk
