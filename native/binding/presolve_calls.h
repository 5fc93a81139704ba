#pragma once

#include "binding/arguments.h"
#include "binding/results.h"
#include "presolve/balance.h"
#include "presolve/clique_completion.h"
#include "presolve/clique_tree.h"
#include "presolve/samples.h"
#include "presolve/square_root.h"

namespace conewalk {

inline Napi::Value balanceOf(const Napi::CallbackInfo& info) {
  const Problem problem = readProblem(info[0], false);
  const std::optional<Exponents> exponents =
      info[1].ToBoolean() ? unitFreeBalance(Magnitudes(problem)) : balance(problem);
  if (!exponents) return info.Env().Null();
  return toNumbers(info.Env(), *exponents);
}

inline Napi::Value dependenciesOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Napi::Array found = Napi::Array::New(env);
  for (const auto& [index, combination] :
       DependenceSearch(readSparseVectors(info[0])).find(info[1].ToBoolean())) {
    Napi::Float64Array indices = newNumbers(env, combination.size());
    Napi::Float64Array coefficients = newNumbers(env, combination.size());
    for (size_t k = 0; k < combination.size(); ++k)
      std::tie(indices[k], coefficients[k]) = combination[k];
    Napi::Object entry = toObject(env, {{"index", index}});
    entry.Set("indices", indices);
    entry.Set("coefficients", coefficients);
    found.Set(found.Length(), entry);
  }
  return found;
}

inline Napi::Value squareRootOf(const Napi::CallbackInfo& info) {
  const std::optional<SquareRoot> root = squareRoot(readSparseVectors(info[0]));
  if (!root) return info.Env().Null();
  Napi::Object object = Napi::Object::New(info.Env());
  object.Set("starts", toNumbers(info.Env(), root->starts));
  object.Set("keys", toNumbers(info.Env(), root->keys));
  object.Set("values", toNumbers(info.Env(), root->values));
  object.Set("weights", toNumbers(info.Env(), root->weights));
  return object;
}

inline Napi::Value samplesOf(const Napi::CallbackInfo& info) {
  const std::vector<double> samples =
      sampleEqualities(readProblem(info[0]), static_cast<int>(readNumber(info[1], "count", 1, 100)),
                       readNumber(info[2], "mostFlops", 0, INFINITY));
  return toNumbers(info.Env(), samples);
}

inline Napi::Value cliqueTreesOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Napi::Array trees = Napi::Array::New(env);
  for (const auto& [block, tree, flopsToSpare] :
       cliqueTrees(readProblem(info[0]), info[1].ToBoolean())) {
    Napi::Array cliques = Napi::Array::New(env);
    for (int k = 0; k < tree.size(); ++k) {
      Napi::Object clique =
          toObject(env, {{"own", tree.own[k].size()}, {"parent", tree.parent[k]}});
      Napi::Float64Array rows = newNumbers(env, tree.own[k].size() + tree.below[k].size());
      std::ranges::copy(tree.below[k], std::ranges::copy(tree.own[k], rows.Data()).out);
      clique.Set("rows", rows);
      cliques.Set(k, clique);
    }
    Napi::Object entry = toObject(env, {{"block", block}, {"flopsToSpare", flopsToSpare}});
    entry.Set("cliques", cliques);
    trees.Set(trees.Length(), entry);
  }
  return trees;
}

inline void completeInPlace(const Napi::CallbackInfo& info) {
  const int order = static_cast<int>(readNumber(info[1], "the order", 1, 1e6));
  readDoubles(info[0], "X", packedSize(order));
  if (!info[2].IsArray()) throw std::invalid_argument("the cliques must be an array");
  const Napi::Array list = info[2].As<Napi::Array>();
  std::vector<CliqueRows> cliques(list.Length());
  for (uint32_t k = 0; k < list.Length(); ++k) {
    const Napi::Object clique = readObject(list.Get(k), "a clique");
    const Napi::Value rows = clique.Get("rows");
    const size_t size = rows.IsTypedArray() ? rows.As<Napi::TypedArray>().ElementLength() : 0;
    for (double row : readDoubles(rows, "a clique's rows", size)) {
      if (row < 0 || row >= order) throw std::invalid_argument("a clique is outside its block");
      cliques[k].rows.push_back(static_cast<int>(row));
    }
    cliques[k].own = static_cast<int>(readNumber(clique.Get("own"), "own", 1, size));
  }
  completeFromCliques(info[0].As<Napi::Float64Array>().Data(), order, cliques);
}

}  // namespace conewalk
