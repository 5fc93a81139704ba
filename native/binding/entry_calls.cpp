#include "binding/entry_calls.h"

#include "binding/arguments.h"
#include "binding/results.h"
#include "presolve/survey.h"
#include "problem/sort_entries.h"

namespace conewalk {

Napi::Value surveyOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const Survey survey(readProblem(info[0], false));
  Napi::Object object =
      toObject(env, {{"least", survey.least}, {"largestNorm", survey.largestNorm}});
  const auto set = [&]<class T>(const char* name, const std::vector<T>& values) {
    auto array = Napi::TypedArrayOf<T>::New(env, values.size());
    std::ranges::copy(values, array.Data());
    object.Set(name, array);
  };
  set("leaders", survey.leaders);
  set("hasDiagonal", survey.hasDiagonal);
  set("rowTerms", survey.rowTerms);
  set("slices", survey.slices);
  set("entries", survey.entries);
  set("rowSizes", survey.rowSizes);
  set("matrixSizes", survey.matrixSizes);
  set("traces", survey.traces);
  set("demands", survey.demands);
  return object;
}

void sortInPlace(const Napi::CallbackInfo& info) {
  const Napi::Object list = readObject(info[0], "the entries");
  const size_t length = readIntegers(list.Get("matrix"), "matrix").size();
  const auto indices = [&](const char* name) {
    if (readIntegers(list.Get(name), name).size() != length)
      throw std::invalid_argument("the entry arrays differ in length");
    return std::span(list.Get(name).As<Napi::Int32Array>().Data(), length);
  };
  readDoubles(list.Get("value"), "value", length);
  const EntryArrays entries{
      indices("matrix"), indices("block"),
      indices("row"),    indices("column"),
      indices("origin"), {list.Get("value").As<Napi::Float64Array>().Data(), length}};
  if (length > 0 && std::ranges::min(entries.matrix) < 0)
    throw std::invalid_argument("an entry names a matrix that does not exist");
  sortEntries(entries);
}

}  // namespace conewalk
