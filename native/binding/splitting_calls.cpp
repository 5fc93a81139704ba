#include "binding/engine_calls.h"
#include "binding/engine_object.h"
#include "engines/splitting.h"

namespace conewalk {
namespace {

class SplittingObject : public EngineObject<SplittingObject, Splitting> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Splitting",
        {method<&SplittingObject::plan>("plan"), method<&SplittingObject::start>("start"),
         method<&SplittingObject::iterate>("iterate"),
         method<&SplittingObject::setPenalty>("setPenalty"),
         method<&SplittingObject::recentre>("recentre"),
         method<&SplittingObject::newtonStep>("newtonStep"),
         method<&SplittingObject::measure>("measure"), method<&SplittingObject::read>("read"),
         InstanceMethod("dispose", &SplittingObject::dispose)});
  }

  // new Splitting(problem, constraintUnits, rowUnits)
  explicit SplittingObject(Info info) : EngineObject(info) {
    guarded(info.Env(), [&] {
      const Problem problem = readProblem(info[0]);
      state_ = std::make_unique<Splitting>(
          problem, readDoubles(info[1], "constraintUnits", problem.b.size()),
          readDoubles(info[2], "rowUnits", totalOrder(problem.blocks)));
    });
  }

 private:
  static double readPenalty(Napi::Value value) {
    return readNumber(value, "the penalty", 1e-300, kHuge);
  }

  Splitting& started() {
    if (!hasStarted_) throw std::logic_error("the splitting has not been started");
    return *state_;
  }

  Napi::Value plan(Info info) {
    return toObject(info.Env(), {{"flops", state_->equations().flops()},
                                 {"entries", state_->equations().entries()},
                                 {"penalty", state_->problem().naturalPenalty()}});
  }

  Napi::Value start(Info info) {
    const Napi::Object point = readObject(info[0], "the start");
    hasStarted_ = false;
    state_->start(readDoubles(point.Get("X"), "X", state_->length()).data(),
                  readDoubles(point.Get("y"), "y", state_->constraints()).data(),
                  readDoubles(point.Get("Y"), "Y", state_->length()).data(), readPenalty(info[1]));
    hasStarted_ = true;
    return info.Env().Undefined();
  }

  Napi::Value iterate(Info info) {
    started().iterate(readCount(info[0], "the steps", 0), readFlag(info[1], "accelerates"));
    return info.Env().Undefined();
  }

  Napi::Value setPenalty(Info info) {
    started().setPenalty(readPenalty(info[0]));
    return info.Env().Undefined();
  }

  static Napi::Value toEffort(Napi::Env env, const Newton::Effort& effort) {
    return toObject(env, {{"projections", effort.projections},
                          {"products", effort.products},
                          {"flops", effort.flops}});
  }

  Napi::Value recentre(Info info) {
    return toEffort(info.Env(), started().newton().recentre(readPenalty(info[0])));
  }

  Napi::Value newtonStep(Info info) {
    return toEffort(info.Env(), started().newton().step(readCount(info[0], "the products", 1)));
  }

  Napi::Value measure(Info info) { return toObject(info.Env(), started().measure()); }

  Napi::Value read(Info info) {
    Napi::Float64Array X = newNumbers(info.Env(), state_->length()),
                       Y = newNumbers(info.Env(), state_->length());
    Napi::Float64Array y = newNumbers(info.Env(), state_->constraints());
    state_->read(X.Data(), y.Data(), Y.Data());
    Napi::Object point = Napi::Object::New(info.Env());
    point.Set("X", X);
    point.Set("y", y);
    point.Set("Y", Y);
    return point;
  }

  bool hasStarted_ = false;
};

}  // namespace

void defineSplittingCalls(Napi::Env env, Napi::Object exports) {
  exports.Set("Splitting", SplittingObject::define(env));
}

}  // namespace conewalk
