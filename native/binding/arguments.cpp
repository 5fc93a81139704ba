#include "binding/arguments.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "cones/kinds.h"

namespace conewalk {
namespace {

constexpr double kLargestIndex = std::numeric_limits<int32_t>::max();

[[noreturn]] void refuse(Napi::Value value, const std::string& name, const std::string& expected) {
  throw Napi::TypeError::New(value.Env(), name + " must be " + expected);
}

template <class Element>
std::span<const Element> readArray(Napi::Value value, const std::string& name) {
  constexpr bool real = std::is_same_v<Element, double>;
  const auto type = real ? napi_float64_array : napi_int32_array;
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != type)
    refuse(value, name, real ? "a Float64Array" : "an Int32Array");
  const auto array = value.As<Napi::TypedArrayOf<Element>>();
  const std::span<const Element> view(array.Data(), array.ElementLength());
  preferHugePages(view.data(), view.size_bytes());
  if (real && !std::ranges::all_of(view, [](Element x) { return std::isfinite(x); }))
    refuse(value, name, "finite");
  return view;
}

template <class Choice>
Choice readChoice(Napi::Value value, const std::string& name,
                  const std::map<std::string, Choice>& choices) {
  if (value.IsString())
    if (const auto found = choices.find(value.As<Napi::String>()); found != choices.end())
      return found->second;
  std::string names;
  for (const auto& [key, choice] : choices) names += (names.empty() ? "one of " : ", ") + key;
  refuse(value, name, names);
}

}  // namespace

Napi::Object readObject(Napi::Value value, const std::string& name) {
  if (!value.IsObject()) refuse(value, name, "an object");
  return value.As<Napi::Object>();
}

double readNumber(Napi::Value value, const std::string& name, double least, double most) {
  if (!value.IsNumber()) refuse(value, name, "a number");
  const double number = value.As<Napi::Number>();
  if (!(number >= least && number <= most))
    throw Napi::RangeError::New(value.Env(), name + " is out of range");
  return number;
}

bool readFlag(Napi::Value value, const std::string& name) {
  if (!value.IsBoolean()) refuse(value, name, "true or false");
  return value.As<Napi::Boolean>();
}

std::span<const double> readDoubles(Napi::Value value, const std::string& name, size_t length) {
  const auto numbers = readArray<double>(value, name);
  if (numbers.size() != length) refuse(value, name, "of length " + std::to_string(length));
  return numbers;
}

std::span<const int32_t> readIntegers(Napi::Value value, const std::string& name) {
  return readArray<int32_t>(value, name);
}

Numbers readNumbers(Napi::Value value, const std::string& name, size_t length) {
  if (!value.IsArray()) return {{readDoubles(value, name, length)}};
  const auto array = value.As<Napi::Array>();
  if (array.Length() < 1 || array.Length() > 4) refuse(value, name, "from one to four limbs");
  Numbers numbers;
  for (uint32_t k = 0; k < array.Length(); ++k)
    numbers.limbs.push_back(readDoubles(array.Get(k), name, length));
  return numbers;
}

std::vector<Block> readBlocks(Napi::Value value, bool inFull) {
  const auto triples = readArray<double>(value, "blocks");
  std::vector<Block> blocks;
  blocks.reserve(triples.size() / 3);
  for (size_t k = 0; k + 2 < triples.size(); k += 3) {
    if (triples[k] < 0 || triples[k] >= static_cast<int>(Block::kCount))
      refuse(value, "a block's kind", "known");
    const int order = static_cast<int>(std::clamp(triples[k + 1], 0.0, kLargestIndex));
    Block& block = blocks.emplace_back(Block{static_cast<Block::Kind>(static_cast<int>(triples[k])),
                                             order, false, triples[k + 2]});
    withKind(block, [&](const auto& kind) {
      if (kind.kIsMatrix && !inFull ? order < 1 : !kind.isValid())
        throw Napi::RangeError::New(value.Env(), "a block's order or exponent is out of range");
      block.isMatrix = kind.kIsMatrix;
    });
  }
  return blocks;
}

Direction readDirection(Napi::Value value) {
  return readChoice<Direction>(value, "direction",
                               {{"hkm", Direction::Hkm},
                                {"dual-hkm", Direction::DualHkm},
                                {"nt", Direction::Nt},
                                {"aho", Direction::Aho}});
}

const Precision& readPrecision(Napi::Value value) {
  return *readChoice<const Precision*>(
      value, "precision",
      {{"double", &kDouble}, {"double-double", &kDoubleDouble}, {"quad-double", &kQuadDouble}});
}

Problem readProblem(Napi::Value value, bool inFull) {
  const Napi::Object object = readObject(value, "problem");
  const auto indices = [&](const char* key) { return readArray<int32_t>(object.Get(key), key); };
  const auto m = static_cast<size_t>(readNumber(object.Get("m"), "m", 0, kLargestIndex));
  const auto matrix = indices("matrix");
  const Problem problem{readBlocks(object.Get("blocks"), inFull),
                        readNumbers(object.Get("b"), "b", m),
                        matrix,
                        indices("block"),
                        indices("row"),
                        indices("column"),
                        readNumbers(object.Get("value"), "value", matrix.size())};
  problem.validate();
  return problem;
}

SparseVectors readSparseVectors(Napi::Value value) {
  const Napi::Object object = readObject(value, "the vectors");
  const auto starts = readArray<int32_t>(object.Get("starts"), "starts");
  const auto keys = readArray<int32_t>(object.Get("keys"), "keys");
  if (starts.empty() || starts.front() < 0 || starts.back() > std::ssize(keys) ||
      !std::ranges::is_sorted(starts))
    refuse(value, "starts", "ascending indices of entries");
  if (std::ranges::any_of(keys, [](int32_t key) { return key < 0; }))
    refuse(value, "keys", "zero or more");
  return {starts, keys, readDoubles(object.Get("values"), "values", keys.size())};
}

WorkspaceSetup readSetup(Napi::Value value) {
  const Napi::Object object = readObject(value, "the setup");
  const Napi::Object start = readObject(object.Get("start"), "start");
  const auto positive = [&](const char* key) -> std::optional<double> {
    if (start.Get(key).IsUndefined()) return std::nullopt;
    return readNumber(start.Get(key), key, 1e-300, 1e300);
  };
  const Problem problem = readProblem(object.Get("problem"));
  const size_t packed = packedLength(problem.blocks), m = problem.b.size();
  return {problem,
          nullptr,
          readChoice<Model>(object.Get("model"), "model",
                            {{"fixed-tau", Model::FixedTau},
                             {"homogeneous", Model::Homogeneous},
                             {"sdlcp", Model::Sdlcp}}),
          readDirection(object.Get("direction")),
          {readNumbers(start.Get("X"), "X", packed), readNumbers(start.Get("y"), "y", m),
           readNumbers(start.Get("Y"), "Y", packed)},
          positive("tau").value_or(1),
          positive("kappa"),
          readDoubles(object.Get("constraintUnits"), "constraintUnits", m),
          readDoubles(object.Get("rowUnits"), "rowUnits", totalOrder(problem.blocks))};
}

}  // namespace conewalk
