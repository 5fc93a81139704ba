#include "binding/entry_calls.h"

#include "binding/arguments.h"
#include "binding/results.h"
#include "presolve/folding.h"
#include "presolve/survey.h"
#include "problem/array_terms.h"
#include "problem/sort_entries.h"

namespace conewalk {
namespace {

std::span<const int32_t> readIndices(Napi::Object object, const char* name, size_t length) {
  const auto indices = readIntegers(object.Get(name), name);
  if (indices.size() != length) throw std::invalid_argument("the entry arrays differ in length");
  return indices;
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

Napi::Value foldingOf(const Napi::CallbackInfo& info) {
  const Napi::Object list = readObject(info[1], "the entries");
  const auto matrix = readIntegers(list.Get("matrix"), "matrix");
  const auto indices = [&](const char* name) { return readIndices(list, name, matrix.size()); };
  const Folding folding(readIntegers(info[0], "orders"),
                        {matrix, indices("block"), indices("row"), indices("column"),
                         readDoubles(list.Get("value"), "value", matrix.size())});
  Napi::Object object = Napi::Object::New(info.Env());
  setArray(object, "isFolded", folding.isFolded);
  setArray(object, "row", folding.row);
  setArray(object, "column", folding.column);
  setArray(object, "sign", folding.sign);
  setArray(object, "twin", folding.twin);
  return object;
}

Napi::Value termsOf(const Napi::CallbackInfo& info) {
  const Napi::Object given = readObject(info[0], "the arrays"),
                     out = readObject(info[1], "the terms");
  const auto rows = readIntegers(given.Get("rows"), "rows");
  const auto coordinates = readIntegers(given.Get("coordinates"), "coordinates");
  const auto size = [&](const char* name) {
    return static_cast<size_t>(readNumber(given.Get(name), name, 0, INT32_MAX - 2));
  };
  const auto doubles = [&](const char* name, size_t length) {
    return readDoubles(given.Get(name), name, length);
  };
  const ConicArrays arrays{doubles("c", size("variables")),
                           doubles("b", coordinates.size()),
                           doubles("values", rows.size()),
                           doubles("shares", coordinates.size()),
                           rows,
                           readIndices(given, "columns", rows.size()),
                           coordinates,
                           size("length")};
  for (const char* name : {"row", "variable"}) readIndices(out, name, arrays.mostTerms());
  readDoubles(out.Get("value"), "value", arrays.mostTerms());
  return Napi::Number::New(info.Env(), static_cast<double>(gatherTerms(
                                           arrays, out.Get("row").As<Napi::Int32Array>().Data(),
                                           out.Get("variable").As<Napi::Int32Array>().Data(),
                                           out.Get("value").As<Napi::Float64Array>().Data())));
}

Napi::Value packedKeysOf(const Napi::CallbackInfo& info) {
  const Problem problem = readProblem(info[0], false);
  std::vector<size_t> offsets{0};
  for (const Block& block : problem.blocks)
    offsets.push_back(offsets.back() + block.packedLength());
  auto array = Napi::Int32Array::New(info.Env(), problem.block.size());
  int32_t* keys = array.Data();
  for (size_t e = 0; e < problem.block.size(); ++e) {
    const int k = problem.block[e];
    keys[e] = static_cast<int32_t>(
        offsets[k] + problem.blocks[k].packedPosition(problem.column[e], problem.row[e]));
  }
  return array;
}

Napi::Value scaledValuesOf(const Napi::CallbackInfo& info) {
  const Problem problem = readProblem(info[0], false);
  const auto rho = readDoubles(info[1], "rho", problem.b.size() + 1);
  const auto d = readDoubles(info[2], "d", totalOrder(problem.blocks));
  const auto onDiagonal = readDoubles(info[3], "onDiagonal", d.size());
  std::vector<int> firstRows{0};
  for (const Block& block : problem.blocks) firstRows.push_back(firstRows.back() + block.order);
  Napi::Float64Array array = toNumbers(info.Env(), problem.value.limbs[0]);
  double* scaled = array.Data();
  for (size_t e = 0; e < problem.block.size(); ++e) {
    const int first = firstRows[problem.block[e]], i = first + problem.row[e],
              j = first + problem.column[e];
    scaled[e] *= rho[problem.matrix[e]] * (i == j ? onDiagonal[i] : d[i] * d[j]);
  }
  return array;
}

Napi::Value reachedCellsOf(const Napi::CallbackInfo& info) {
  const Problem problem = readProblem(info[0], false);
  const auto size = static_cast<size_t>(readNumber(info[1], "size", 0, 1 << 15));
  std::vector<size_t> firstRows{0};
  for (const Block& block : problem.blocks) firstRows.push_back(firstRows.back() + block.order);
  const double order = static_cast<double>(firstRows.back());
  auto array = Napi::Int32Array::New(info.Env(), size * size);
  int32_t* cells = array.Data();
  for (size_t e = 0; e < problem.block.size(); ++e) {
    const auto cellOf = [&](int row) {
      return static_cast<size_t>((firstRows[problem.block[e]] + row) * size / order);
    };
    const size_t i = cellOf(problem.row[e]), j = cellOf(problem.column[e]);
    cells[j * size + i] = cells[i * size + j] |= problem.matrix[e] == 0 ? 1 : 2;
  }
  return array;
}

void sortInPlace(const Napi::CallbackInfo& info) {
  const Napi::Object list = readObject(info[0], "the entries");
  const size_t length = readIntegers(list.Get("matrix"), "matrix").size();
  const auto indices = [&](const char* name) {
    readIndices(list, name, length);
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
