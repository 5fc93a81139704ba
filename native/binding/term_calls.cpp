// Single passes over a program's terms, whose row is −1 in the objective and whose variable is −1
// in a constant. src/native/addon.ts describes each.

#include "binding/arguments.h"
#include "binding/entry_calls.h"
#include "binding/results.h"

namespace conewalk {
namespace {

struct TermArrays {
  std::span<const int32_t> row, variable;
  std::span<const double> value;

  TermArrays(Napi::Value given, size_t rows, size_t variables) {
    const Napi::Object terms = readObject(given, "the terms");
    row = readIntegers(terms.Get("row"), "row");
    variable = readIntegers(terms.Get("variable"), "variable");
    value = readDoubles(terms.Get("value"), "value", row.size());
    const auto areWithin = [](std::span<const int32_t> indices, size_t end) {
      return std::ranges::all_of(indices,
                                 [end](int64_t i) { return static_cast<uint64_t>(i + 1) <= end; });
    };
    if (variable.size() != row.size() || !areWithin(row, rows) || !areWithin(variable, variables))
      throw std::invalid_argument("a term lies outside its program");
  }
};

size_t readLength(Napi::Value value) {
  return static_cast<size_t>(readNumber(value, "a length", 0, INT32_MAX));
}

}  // namespace

Napi::Value tallyOf(const Napi::CallbackInfo& info) {
  const size_t rows = readLength(info[1]), variables = readLength(info[2]);
  const TermArrays terms(info[0], rows, variables);
  auto counts = Napi::Int32Array::New(info.Env(), rows),
       marks = Napi::Int32Array::New(info.Env(), variables);
  int32_t *count = counts.Data(), *mark = marks.Data();
  for (int t = 0; t < std::ssize(terms.row); ++t) {
    const int i = terms.row[t], j = terms.variable[t];
    if (j < 0) continue;
    if (i >= 0) ++count[i];
    mark[j] = mark[j] == 0 && i >= 0 ? t + 1 : -1;
  }
  Napi::Object object = Napi::Object::New(info.Env());
  object.Set("counts", counts);
  object.Set("onlyTerms", marks);
  return object;
}

Napi::Value termProductsOf(const Napi::CallbackInfo& info) {
  // A point that has overflowed may be carried back too, so these need not be finite.
  const auto vectorAt = [&](int k) {
    if (!info[k].IsTypedArray() ||
        info[k].As<Napi::TypedArray>().TypedArrayType() != napi_float64_array)
      throw std::invalid_argument("a vector must be a Float64Array");
    const auto array = info[k].As<Napi::Float64Array>();
    return std::span<const double>(array.Data(), array.ElementLength());
  };
  const auto x = vectorAt(1), lambda = vectorAt(2);
  const TermArrays terms(info[0], lambda.size(), x.size());
  const double ofB = readNumber(info[3], "ofB", -1, 1), ofC = readNumber(info[4], "ofC", -1, 1);
  Napi::Float64Array rows = newNumbers(info.Env(), lambda.size()),
                     slack = newNumbers(info.Env(), x.size());
  double *inRows = rows.Data(), *inSlack = slack.Data();
  for (size_t t = 0; t < terms.row.size(); ++t) {
    const int i = terms.row[t], j = terms.variable[t];
    if (i >= 0) inRows[i] += terms.value[t] * (j < 0 ? ofB : x[j]);
    if (j >= 0) inSlack[j] += terms.value[t] * (i < 0 ? ofC : -lambda[i]);
  }
  Napi::Object object = Napi::Object::New(info.Env());
  object.Set("rows", rows);
  object.Set("slack", slack);
  return object;
}

}  // namespace conewalk
