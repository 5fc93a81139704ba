#include <napi.h>

#include "binding/data_matrices.h"
#include "binding/engine_calls.h"
#include "binding/entry_calls.h"
#include "binding/inbox.h"
#include "binding/presolve_calls.h"
#include "binding/workspace_object.h"
#include "cones/block_matrix.h"
#include "linalg/blas_threads.h"
#include "linalg/parallel.h"
#include "linalg/processor.h"

// src/native/addon.ts describes each export.
namespace conewalk {
namespace {

using Info = const Napi::CallbackInfo&;

struct BlockMatrix {
  std::vector<Block> blocks;
  std::span<const double> packed;

  explicit BlockMatrix(Info info)
      : blocks(readBlocks(info[0])),
        packed(readDoubles(info[1], "the matrix", packedLength(blocks))) {}
};

Napi::Value eigenvaluesOf(Info info) {
  const std::vector<Block> blocks = readBlocks(info[0]);
  const Precision& precision = info[2].IsUndefined() ? kDouble : readPrecision(info[2]);
  const Numbers packed = readNumbers(info[1], "the matrix", packedLength(blocks));
  size_t count = 0;
  forEachBlock(blocks, [&](const auto& kind, size_t) { count += kind.eigenvalueCount(); });
  Napi::Float64Array values = newNumbers(info.Env(), precision.limbs * count);
  Limbs<double> out;
  for (int k = 0; k < precision.limbs; ++k)
    out.limbs.emplace_back(values.Data() + k * count, count);
  precision.eigenvalues(blocks, packed, out);
  return values;
}

Napi::Value inverseOf(Info info) {
  const BlockMatrix matrix(info);
  Napi::Float64Array inverse = newNumbers(info.Env(), matrix.packed.size());
  const bool isInside = everyBlock(matrix.blocks, [&](const auto& kind, size_t at) {
    return kind.invert(&matrix.packed[at], inverse.Data() + at);
  });
  return isInside ? inverse : info.Env().Null();
}

Napi::Value projectionOf(Info info) {
  const BlockMatrix matrix(info);
  Napi::Float64Array nearest = toNumbers(info.Env(), matrix.packed);
  forEachBlock(matrix.blocks,
               [&](const auto& kind, size_t at) { kind.project(nearest.Data() + at); });
  return nearest;
}

Napi::Value violationOf(Info info) {
  const std::vector<Block> blocks = readBlocks(info[0]);
  const Precision& precision = info[2].IsUndefined() ? kDouble : readPrecision(info[2]);
  const Numbers packed = readNumbers(info[1], "the matrix", packedLength(blocks));
  return Napi::Number::New(info.Env(), precision.coneViolation(blocks, packed));
}

Napi::Value definitenessOf(Info info) {
  const std::vector<Block> blocks = readBlocks(info[0]);
  const Numbers packed = readNumbers(info[1], "the matrix", packedLength(blocks));
  return Napi::Boolean::New(info.Env(), readPrecision(info[2]).isDefinite(blocks, packed));
}

Napi::Value residualsOf(Info info) {
  const Problem problem = readProblem(info[0]);
  const Napi::Object point = readObject(info[1], "the point");
  const size_t packed = packedLength(problem.blocks);
  const PackedPoint<const double> numbers{readNumbers(point.Get("X"), "X", packed),
                                          readNumbers(point.Get("y"), "y", problem.b.size()),
                                          readNumbers(point.Get("Y"), "Y", packed)};
  const Residuals found =
      readPrecision(info[3]).residuals(problem, numbers, readNumber(info[2], "tau", 0, 1));
  Napi::Object out = toObject(info.Env(), {{"gap", found.gap},
                                           {"primalResidual", found.primalResidual},
                                           {"dualResidual", found.dualResidual},
                                           {"complementarity", found.complementarity},
                                           {"primalTerms", found.primalTerms},
                                           {"dualTerms", found.dualTerms},
                                           {"gapTerms", found.gapTerms}});
  for (const auto& [name, limbs] : {std::pair{"cost", found.cost}, {"gain", found.gain}}) {
    Napi::Float64Array array = toNumbers(info.Env(), limbs);
    out.Set(name, array);
  }
  return out;
}

Napi::Value takeProfile(Info info) {
  const auto totals = std::exchange(InPhase::totals, {});
  Napi::Array phases = Napi::Array::New(info.Env());
  for (uint32_t k = 0; k < kPhaseNames.size(); ++k) {
    Napi::Object phase =
        toObject(info.Env(), {{"seconds", totals[k].seconds}, {"flops", totals[k].flops}});
    phase.Set("name", kPhaseNames[k]);
    phases.Set(k, phase);
  }
  return phases;
}

void reportPhases(Info info) {
  if (!info[0].IsFunction()) return setPulse(nullptr);
  const auto listener =
      std::make_shared<Napi::FunctionReference>(Napi::Persistent(info[0].As<Napi::Function>()));
  setPulse([listener] {
    const Napi::HandleScope scope(listener->Env());
    listener->Call({Napi::String::New(listener->Env(), InPhase::name())});
  });
}

Napi::Value takeFrame(Info info) {
  const std::vector<char> frame = nextFrame();
  return Napi::Buffer<char>::Copy(info.Env(), frame.data(), frame.size());
}

Napi::Value productRate(Info info) {
  const SquareMatrix<double> A(1000), C(A.rows);
  std::fill_n(A.data, A.size(), 1.0);
  double best = 0;
  for (int trial = 0; trial < 5; ++trial) {
    const auto start = std::chrono::steady_clock::now();
    multiply<double>(A, A, C);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    best = std::max(best, 2 * std::pow(A.rows, 3) / seconds.count());
  }
  return Napi::Number::New(info.Env(), best);
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  const auto define = [&](const char* name, Napi::Value (*call)(Info)) {
    const auto run = [call](Info info) { return guarded(info.Env(), [&] { return call(info); }); };
    exports.Set(name, Napi::Function::New(env, run, name));
  };
  const auto command = [&](const char* name, void (*call)(Info)) {
    const auto run = [call](Info info) { guarded(info.Env(), [&] { call(info); }); };
    exports.Set(name, Napi::Function::New(env, run, name));
  };
#if defined(__AVX2__) && defined(__GNUC__)
  if (!hasAvx2())
    throw Napi::Error::New(env, "this build needs AVX2; build it again on this machine");
#endif
  exports.Set("hasAvx2", hasAvx2());
  useOneBlasThread();
  exports.Set("Workspace", WorkspaceObject::define(env));
  defineConicCalls(env, exports);
  defineFactorCalls(env, exports);
  defineSplittingCalls(env, exports);
  define("eigenvalues", eigenvaluesOf);
  define("invert", inverseOf);
  define("project", projectionOf);
  define("coneViolation", violationOf);
  define("isDefinite", definitenessOf);
  define("residuals", residualsOf);
  define("survey", surveyOf);
  define("rowLists", rowListsOf);
  define("fold", foldingOf);
  define("gatherTerms", termsOf);
  define("reachedCells", reachedCellsOf);
  define("packedKeys", packedKeysOf);
  define("scaledValues", scaledValuesOf);
  command("sortEntries", sortInPlace);
  define("balance", balanceOf);
  define("dependencies", dependenciesOf);
  define("squareRoot", squareRootOf);
  define("cliqueTrees", cliqueTreesOf);
  command("completeFromCliques", completeInPlace);
  define("sampleEqualities", samplesOf);
  define("decompose", decompositionOf);
  define("analyse", AnalysisObject::create);
  command("limitThreads", [](Info info) {
    limitThreads(static_cast<int>(readNumber(info[0], "threads", 0, 1e6)));
  });
  command("reserveHeap", [](Info) { reserveHeap(); });
  command("watchLimits",
          [](Info info) { watchLimits(readNumber(info[0], "seconds", -INFINITY, INFINITY)); });
  command("ignoreLimits", [](Info) { ignoreLimits(); });
  command("checkLimits", [](Info) { checkLimits(); });
  command("reportPhases", reportPhases);
  command("stopOnCtrlC", [](Info) { stopOnCtrlC(); });
  define("nextFrame", takeFrame);
  command("forgetStop", [](Info) { forgetStop(); });
  define("isStopAsked",
         [](Info info) -> Napi::Value { return Napi::Boolean::New(info.Env(), isStopAsked()); });
  command("joinCluster", join);
  define("shareBytes", shareBytes);
  command("serveWorkspace", serve);
  command("abortCluster", abortCluster);
  define("takeProfile", takeProfile);
  define("productRate", productRate);
  return exports;
}

}  // namespace

NODE_API_MODULE(conewalk, initialise)

}  // namespace conewalk
