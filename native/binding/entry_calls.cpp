#include "binding/entry_calls.h"

#include "binding/arguments.h"
#include "binding/results.h"
#include "presolve/survey.h"
#include "problem/sort_entries.h"

namespace conewalk {
namespace {

template <class T>
void setArray(Napi::Object object, const char* name, const std::vector<T>& values) {
  auto array = Napi::TypedArrayOf<T>::New(object.Env(), values.size());
  std::ranges::copy(values, array.Data());
  object.Set(name, array);
}

}  // namespace

Napi::Value surveyOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const Survey survey(readProblem(info[0], false));
  Napi::Object object =
      toObject(env, {{"least", survey.least}, {"largestNorm", survey.largestNorm}});
  setArray(object, "leaders", survey.leaders);
  setArray(object, "hasDiagonal", survey.hasDiagonal);
  setArray(object, "rowTerms", survey.rowTerms);
  setArray(object, "slices", survey.slices);
  setArray(object, "entries", survey.entries);
  setArray(object, "rowSizes", survey.rowSizes);
  setArray(object, "matrixSizes", survey.matrixSizes);
  setArray(object, "traces", survey.traces);
  setArray(object, "demands", survey.demands);
  return object;
}

Napi::Value rowListsOf(const Napi::CallbackInfo& info) {
  const RowLists lists(readProblem(info[0], false), readIntegers(info[1], "isWanted"),
                       info[2].ToBoolean());
  Napi::Object object = Napi::Object::New(info.Env());
  setArray(object, "starts", lists.starts);
  setArray(object, "keys", lists.keys);
  setArray(object, "entries", lists.entries);
  setArray(object, "values", lists.values);
  setArray(object, "constants", lists.constants);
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
