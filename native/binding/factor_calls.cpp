#include "binding/engine_calls.h"
#include "binding/engine_object.h"
#include "engines/factor.h"
#include "engines/sparse_lanczos.h"

namespace conewalk {
namespace {

constexpr int kLargestRank = 20000;

// Each is below `end`.
std::vector<int> readIndices(Napi::Object object, const char* key, size_t end) {
  const auto indices = readIntegers(object.Get(key), key);
  if (std::ranges::any_of(indices, [&](int k) { return k < 0 || static_cast<size_t>(k) >= end; }))
    throw std::invalid_argument(std::string(key) + " is out of range");
  return {indices.begin(), indices.end()};
}

std::vector<int> readStarts(Napi::Object object, size_t length) {
  std::vector<int> starts = readIndices(object, "starts", length + 1);
  if (starts.empty() || !std::ranges::is_sorted(starts))
    throw std::invalid_argument("starts must ascend");
  return starts;
}

std::vector<double> readCopy(Napi::Object object, const char* key, size_t length) {
  const auto numbers = readDoubles(object.Get(key), key, length);
  return {numbers.begin(), numbers.end()};
}

SymmetricPattern readPattern(Napi::Value value) {
  const Napi::Object object = readObject(value, "the pattern");
  const size_t slots = readIntegers(object.Get("columns"), "columns").size();
  SymmetricPattern pattern;
  pattern.starts = readStarts(object, slots);
  pattern.columns = readIndices(object, "columns", pattern.starts.size() - 1);
  pattern.diagonal = readIndices(object, "diagonal", slots);
  pattern.mirror = readIndices(object, "mirror", slots);
  bool isWhole = pattern.order() > 0 && pattern.order() + 1 == std::ssize(pattern.starts) &&
                 pattern.mirror.size() == slots;
  for (int i = 0; isWhole && i < pattern.order(); ++i)
    isWhole =
        pattern.starts[i] <= pattern.diagonal[i] && pattern.diagonal[i] < pattern.starts[i + 1];
  if (!isWhole) throw std::invalid_argument("the pattern must have a diagonal slot in each row");
  return pattern;
}

FactorData readFactorData(Napi::Value value) {
  const Napi::Object object = readObject(value, "the data");
  FactorData data;
  data.pattern = readPattern(object.Get("pattern"));
  data.C = readCopy(object, "C", data.pattern.slots());
  data.lengths = readCopy(object, "lengths", data.pattern.order());
  data.slots = readIndices(object, "slots", data.pattern.slots());
  data.starts = readStarts(object, data.slots.size());
  data.values = readCopy(object, "values", data.slots.size());
  data.b = readCopy(object, "b", data.starts.size() - 1);
  data.units = readCopy(object, "units", data.b.size());
  return data;
}

Napi::Value lowSpectrumOf(const Napi::CallbackInfo& info) {
  const SymmetricPattern pattern = readPattern(info[0]);
  const Napi::Object wish = readObject(info[2], "the wish");
  const LowSpectrum found =
      lowSpectrum(pattern, readDoubles(info[1], "the matrix", pattern.slots()),
                  readCount(wish.Get("leastSteps"), "leastSteps", 0),
                  readCount(wish.Get("mostSteps"), "mostSteps", 1),
                  readCount(wish.Get("vectors"), "vectors", 0, kLargestRank));
  Napi::Object out = toObject(info.Env(), {{"steps", found.steps}});
  out.Set("sign", std::array{"undecided", "definite", "indefinite"}[found.sign]);
  for (const auto& [name, numbers] :
       {std::pair{"values", &found.values}, {"vectors", &found.vectors}}) {
    Napi::Float64Array array = toNumbers(info.Env(), *numbers);
    out.Set(name, array);
  }
  return out;
}

class FactorObject : public EngineObject<FactorObject, Factor> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Factor",
        {method<&FactorObject::measure>("measure"),
         method<&FactorObject::updateMultipliers>("updateMultipliers"),
         method<&FactorObject::sweep>("sweep"), method<&FactorObject::descend>("descend"),
         method<&FactorObject::rotate>("rotate"),
         method<&FactorObject::leastRitzValue>("leastRitzValue"),
         method<&FactorObject::stepAlong>("stepAlong"), method<&FactorObject::reshape>("reshape"),
         method<&FactorObject::slack>("slack"), method<&FactorObject::read>("read"),
         InstanceMethod("dispose", &FactorObject::dispose)});
  }

  // new Factor(data, { R, rank, y })
  explicit FactorObject(Info info) : EngineObject(info) {
    guarded(info.Env(), [&] {
      FactorData data = readFactorData(info[0]);
      const Napi::Object start = readObject(info[1], "the start");
      const int rank = readCount(start.Get("rank"), "rank", 1, kLargestRank);
      const auto R = readDoubles(start.Get("R"), "R", data.lengths.size() * rank);
      const auto y = readDoubles(start.Get("y"), "y", data.b.size());
      state_ = std::make_unique<Factor>(std::move(data), R, rank, y);
    });
  }

 private:
  Napi::Value measure(Info info) {
    const FactorMeasures found = state_->measure(readNumber(info[0], "the penalty", 0, kHuge));
    return toObject(info.Env(), {{"cost", found.cost},
                                 {"gain", found.gain},
                                 {"residual", found.residual},
                                 {"givenResidual", found.givenResidual},
                                 {"gradient", found.gradient},
                                 {"trace", found.trace},
                                 {"complementarity", found.complementarity},
                                 {"multipliers", found.multipliers}});
  }

  Napi::Value updateMultipliers(Info info) {
    state_->updateMultipliers(readNumber(info[0], "the share", 0, 10));
    return info.Env().Undefined();
  }

  Napi::Value sweep(Info info) {
    state_->sweep(readCount(info[0], "the count", 0), readNumber(info[1], "omega", 0, 2));
    return info.Env().Undefined();
  }

  Napi::Value descend(Info info) {
    const int steps = state_->descend(readCount(info[0], "the steps", 1),
                                      readNumber(info[1], "the gradient", 0, kHuge),
                                      readNumber(info[2], "its share", 0, kHuge));
    return Napi::Number::New(info.Env(), steps);
  }

  Napi::Value rotate(Info info) { return toNumbers(info.Env(), state_->rotate()); }

  Napi::Value leastRitzValue(Info info) {
    const auto sizes = readDoubles(info[0], "the sizes", state_->rank());
    const int count = readCount(info[1], "the count", 1, state_->rank());
    return Napi::Number::New(info.Env(), state_->leastRitzValue(sizes, count));
  }

  Napi::Value stepAlong(Info info) {
    const auto vector = readDoubles(info[0], "the vector", state_->order());
    return Napi::Number::New(info.Env(), state_->stepAlong(vector));
  }

  Napi::Value reshape(Info info) {
    const int kept = readCount(info[0], "the columns kept", 1, state_->rank());
    const size_t added = readCount(info[1], "the columns added", 0, kLargestRank);
    state_->reshape(kept, readDoubles(info[2], "the columns", added * state_->order()));
    return info.Env().Undefined();
  }

  Napi::Value slack(Info info) { return toNumbers(info.Env(), state_->slack()); }

  Napi::Value read(Info info) {
    Napi::Object out = toObject(info.Env(), {{"rank", state_->rank()}});
    Napi::Float64Array R =
        newNumbers(info.Env(), static_cast<size_t>(state_->order()) * state_->rank());
    Napi::Float64Array y = toNumbers(info.Env(), state_->estimates());
    Napi::Float64Array ofRows = toNumbers(info.Env(), state_->rowMultipliers());
    state_->read(R.Data());
    out.Set("R", R);
    out.Set("y", y);
    out.Set("rowMultipliers", ofRows);
    return out;
  }
};

}  // namespace

void defineFactorCalls(Napi::Env env, Napi::Object exports) {
  const auto run = [](const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] { return lowSpectrumOf(info); });
  };
  exports.Set("lowSpectrum", Napi::Function::New(env, run, "lowSpectrum"));
  exports.Set("Factor", FactorObject::define(env));
}

}  // namespace conewalk
