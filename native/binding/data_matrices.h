#pragma once

#include "binding/arguments.h"
#include "binding/results.h"
#include "data/decompositions.h"

namespace conewalk {

inline DataMatrix readDataMatrix(Napi::Value value) {
  const Napi::Object object = readObject(value, "a matrix");
  const auto size = [&](const char* name) {
    return static_cast<int>(readNumber(object.Get(name), name, 1, 1 << 22));
  };
  const int rows = size("rows"), columns = size("columns");
  const bool isComplex = readFlag(object.Get("isComplex"), "isComplex");
  const auto numbers =
      readDoubles(object.Get("numbers"), "numbers", size_t(rows) * columns * (isComplex ? 2 : 1));
  DataMatrix matrix(rows, columns, isComplex);
  std::ranges::copy(numbers, matrix.data());
  return matrix;
}

inline Napi::Value decompositionOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  DataMatrices operands;
  for (size_t k = 2; k < info.Length(); ++k) operands.push_back(readDataMatrix(info[k]));
  const char job = info[1].ToString().Utf8Value()[0];
  Napi::Array found = Napi::Array::New(env);
  for (const DataMatrix& matrix : decompose(info[0].ToString(), job, std::move(operands))) {
    Napi::Object object = toObject(env, {{"rows", matrix.rows}, {"columns", matrix.columns}});
    Napi::Float64Array numbers = toNumbers(env, matrix.numbers);
    object.Set("isComplex", matrix.isComplex);
    object.Set("numbers", numbers);
    found.Set(found.Length(), object);
  }
  return found;
}

}  // namespace conewalk
