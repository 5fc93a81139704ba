#include "binding/arguments.h"
#include "binding/entry_calls.h"
#include "binding/results.h"
#include "conic/posing.h"
#include "conic/real_forms.h"

namespace conewalk::conic {
namespace {

ProgramTerms readTerms(Napi::Value given, size_t rows, size_t variables) {
  const Napi::Object terms = readObject(given, "the terms");
  const auto row = readIntegers(terms.Get("row"), "row");
  const auto variable = readIntegers(terms.Get("variable"), "variable");
  const auto areWithin = [](std::span<const int32_t> indices, size_t end) {
    return std::ranges::all_of(indices,
                               [end](int64_t i) { return static_cast<uint64_t>(i + 1) <= end; });
  };
  if (variable.size() != row.size() || !areWithin(row, rows) || !areWithin(variable, variables))
    throw std::invalid_argument("a term lies outside its program");
  return {row, variable, readDoubles(terms.Get("value"), "value", row.size())};
}

Axis readAxis(Napi::Value given) {
  const Napi::Object axis = readObject(given, "the cones");
  const auto part = [&](const char* name) { return readIntegers(axis.Get(name), name); };
  const auto starts = part("starts"), shapes = part("shapes"), sizes = part("sizes");
  const auto isShape = [](int shape) { return shape >= 0 && shape < int(Shape::kCount); };
  if (starts.size() != sizes.size() + 1 || shapes.size() != sizes.size() || starts[0] != 0 ||
      !std::ranges::is_sorted(starts) || !std::ranges::all_of(shapes, isShape))
    throw std::invalid_argument("the cones do not lie end to end");
  return {starts, shapes, sizes};
}

Program readProgram(Napi::Object program) {
  const Axis rows = readAxis(program.Get("rows")), variables = readAxis(program.Get("variables"));
  return {rows, variables, readTerms(program.Get("terms"), rows.length(), variables.length())};
}

Side readSide(Napi::Value given) {
  const Napi::Object side = readObject(given, "the side");
  return {readProgram(side), readIntegers(side.Get("substitutions"), "substitutions")};
}

Posing readPosing(const Side& side, Napi::Value given) {
  const Napi::Object posing = readObject(given, "the embedding");
  const auto blockOf = readIntegers(posing.Get("blockOf"), "blockOf");
  const auto firstRow = readIntegers(posing.Get("firstRow"), "firstRow");
  if (blockOf.size() != firstRow.size()) throw std::invalid_argument("a cone has no block");
  return {side,
          {readBlocks(posing.Get("blocks"), false), blockOf, firstRow},
          readNumber(posing.Get("orientation"), "orientation", -1, 1) < 0 ? -1 : 1};
}

// A point that has overflowed may be carried back too, so this need not be finite.
std::span<double> readVector(Napi::Value value) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_float64_array)
    throw std::invalid_argument("a vector must be a Float64Array");
  auto array = value.As<Napi::Float64Array>();
  return {array.Data(), array.ElementLength()};
}

// An optional test of terms, which all pass without it.
template <class... Terms>
std::function<bool(Terms...)> readTest(Napi::Value test) {
  if (!test.IsFunction()) return [](Terms...) { return true; };
  return [test](Terms... terms) {
    const Napi::HandleScope scope(test.Env());
    return test.As<Napi::Function>()
        .Call({Napi::Number::New(test.Env(), terms)...})
        .ToBoolean()
        .Value();
  };
}

Selection addSelection(Napi::Object object, size_t length) {
  return {addArray<int32_t>(object, "indices", length),
          addArray<double>(object, "factors", length)};
}

Napi::Value substitutions(const Napi::CallbackInfo& info) {
  Napi::Object object = Napi::Object::New(info.Env());
  setArray(
      object, "terms",
      findSubstitutions(readProgram(readObject(info[0], "the program")), readTest<int>(info[1])));
  return object.Get("terms");
}

Napi::Value sideCost(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), readSide(info[0]).cost());
}

Napi::Value layOutTerms(const Napi::CallbackInfo& info) {
  const Side side = readSide(info[0]);
  const Posing posing = readPosing(side, info[1]);
  Napi::Object object = Napi::Object::New(info.Env());
  const size_t room = posing.mostEntries();
  const auto indices = [&](const char* name) { return addArray<int32_t>(object, name, room); };
  const size_t count =
      posing.layOut({indices("matrix"), indices("block"), indices("row"), indices("column"),
                     indices("origin"), addArray<double>(object, "value", room)});
  object.Set("count", static_cast<double>(count));
  posing.writeCosts(readNumber(info[2], "sense", -1, 1) < 0 ? -1 : 1,
                    addArray<double>(object, "b", side.unknownCount()),
                    addArray<int32_t>(object, "costOrigin", side.unknownCount()));
  return object;
}

Napi::Value placesOfSide(const Napi::CallbackInfo& info) {
  const Side side = readSide(info[0]);
  const Posing posing = readPosing(side, info[1]);
  const size_t rows = side.program.rows.length(), variables = side.program.variables.length();
  Napi::Object object = Napi::Object::New(info.Env());
  const auto part = [&](const char* name) {
    object.Set(name, Napi::Object::New(info.Env()));
    return object.Get(name).As<Napi::Object>();
  };
  posing.selectUnknowns(addSelection(part("unknowns"), variables));
  posing.selectSubstituted(addSelection(part("substituted"), variables));
  const Napi::Object ofRows = part("rows"), ofVariables = part("variables");
  posing.placeRows(addSelection(ofRows, rows), addArray<double>(ofRows, "shares", rows));
  posing.placeVariables(addSelection(ofVariables, variables),
                        addArray<double>(ofVariables, "shares", variables));
  object.Set("filler", posing.packedFiller());
  return object;
}

Napi::Value foldTerms(const Napi::CallbackInfo& info) {
  const Axis rows = readAxis(info[0]);
  const auto orders = readIntegers(info[1], "orders");
  if (std::ssize(orders) != rows.cones()) throw std::invalid_argument("a cone has no order");
  const FoldedTerms folded(rows, orders, readTerms(info[2], rows.length(), INT32_MAX),
                           readTest<int, int>(info[3]));
  Napi::Object object = Napi::Object::New(info.Env());
  setArray(object, "isFolded", folded.isFolded);
  setArray(object, "row", folded.row);
  setArray(object, "variable", folded.variable);
  setArray(object, "origin", folded.origin);
  setArray(object, "value", folded.value);
  return object;
}

Napi::Value dualValues(const Napi::CallbackInfo& info) {
  const ProgramTerms terms = readTerms(info[0], INT32_MAX, INT32_MAX);
  const double sense = readNumber(info[1], "sense", -1, 1);
  Napi::Float64Array array = toNumbers(info.Env(), terms.value);
  double* value = array.Data();
  for (int t = 0; t < terms.size(); ++t)
    value[t] *= terms.row[t] < 0 ? sense : terms.variable[t] < 0 ? 1 : -1;
  return array;
}

Napi::Value termProducts(const Napi::CallbackInfo& info) {
  const Program program = readProgram(readObject(info[0], "the program"));
  const auto weighted = [](const Axis& axis, std::span<const double> vector) {
    if (std::ssize(vector) != axis.length()) throw std::invalid_argument("a vector does not fit");
    std::vector<double> out(vector.begin(), vector.end());
    for (int c = 0; c < axis.cones(); ++c)
      for (int k = axis.start(c); k < axis.end(c); ++k) out[k] *= axis.weightOf(c, k);
    return out;
  };
  const auto x = weighted(program.variables, readVector(info[1])),
             lambda = weighted(program.rows, readVector(info[2]));
  const double ofB = readNumber(info[3], "ofB", -1, 1), ofC = readNumber(info[4], "ofC", -1, 1);
  Napi::Object object = Napi::Object::New(info.Env());
  const auto rows = addArray<double>(object, "rows", lambda.size()),
             slack = addArray<double>(object, "slack", x.size());
  const ProgramTerms& terms = program.terms;
  for (int t = 0; t < terms.size(); ++t) {
    const int i = terms.row[t], j = terms.variable[t];
    if (i >= 0) rows[i] += terms.value[t] * (j < 0 ? ofB : x[j]);
    if (j >= 0) slack[j] += terms.value[t] * (i < 0 ? ofC : -lambda[i]);
  }
  return object;
}

void addSelected(const Napi::CallbackInfo& info) {
  const auto sums = readVector(info[0]), from = readVector(info[1]);
  const Napi::Object selection = readObject(info[2], "the selection");
  const auto indices = readIntegers(selection.Get("indices"), "indices");
  const auto factors = readDoubles(selection.Get("factors"), "factors", sums.size());
  if (indices.size() != sums.size() ||
      !std::ranges::all_of(indices, [&](int i) { return i < std::ssize(from); }))
    throw std::invalid_argument("a selection does not fit its vectors");
  for (size_t k = 0; k < sums.size(); ++k)
    if (indices[k] >= 0) sums[k] += factors[k] * from[indices[k]];
}

}  // namespace
}  // namespace conewalk::conic

namespace conewalk {

void defineConicCalls(Napi::Env env, Napi::Object exports) {
  using namespace conic;
  const auto define = [&](const char* name, auto call) {
    const auto run = [call](const Napi::CallbackInfo& info) {
      return guarded(info.Env(), [&] { return call(info); });
    };
    exports.Set(name, Napi::Function::New(env, run, name));
  };
  define("substitutions", substitutions);
  define("sideCost", sideCost);
  define("layOutTerms", layOutTerms);
  define("placesOfSide", placesOfSide);
  define("foldTerms", foldTerms);
  define("dualValues", dualValues);
  define("termProducts", termProducts);
  define("addSelected", addSelected);
}

}  // namespace conewalk
