#pragma once

#include <napi.h>

#include <limits>
#include <memory>

#include "binding/analysis_object.h"
#include "binding/arguments.h"
#include "binding/cluster_calls.h"
#include "binding/results.h"

namespace conewalk {

// The JavaScript class Workspace.
class WorkspaceObject : public Napi::ObjectWrap<WorkspaceObject> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Workspace",
        {method<&WorkspaceObject::measure>("measure"),
         method<&WorkspaceObject::centrality>("centrality"),
         method<&WorkspaceObject::factor>("factor"), method<&WorkspaceObject::findStep>("findStep"),
         method<&WorkspaceObject::correctionCost>("correctionCost"),
         method<&WorkspaceObject::findCorrection>("findCorrection"),
         method<&WorkspaceObject::addCorrection>("addCorrection"),
         method<&WorkspaceObject::refineStep>("refineStep"),
         method<&WorkspaceObject::stepBounds>("stepBounds"),
         method<&WorkspaceObject::muAfter>("muAfter"),
         method<&WorkspaceObject::deviation>("deviation"), method<&WorkspaceObject::move>("move"),
         method<&WorkspaceObject::keep>("keep"), method<&WorkspaceObject::restore>("restore"),
         method<&WorkspaceObject::rest>("rest"), method<&WorkspaceObject::read>("read"),
         InstanceMethod("dispose", &WorkspaceObject::dispose)});
  }

  // new Workspace(setup, precision, analysis, isDistributed)
  explicit WorkspaceObject(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    guarded(info.Env(), [&] {
      const Precision& precision = readPrecision(info[1]);
      WorkspaceSetup setup = readSetup(info[0]);
      setup.analysis = AnalysisObject::read(info[2], setup, precision);
      limbs_ = precision.limbs;
      packed_ = packedLength(setup.problem.blocks);
      m_ = setup.problem.b.size();
      const bool isDistributed = info[3].ToBoolean();
      if (isDistributed) requireDistributable(setup, precision);
      workspace_ = isDistributed ? leadWorkspace(setup) : precision.makeWorkspace(setup);
    });
  }

 private:
  using Info = const Napi::CallbackInfo&;
  using Phase = Napi::Value (WorkspaceObject::*)(Info);
  static constexpr double kHuge = std::numeric_limits<double>::max();

  template <Phase phase>
  static PropertyDescriptor method(const char* name) {
    return InstanceMethod(name, &WorkspaceObject::run<phase>);
  }

  template <Phase phase>
  Napi::Value run(Info info) {
    return guarded(info.Env(), [&] { return (this->*phase)(info); });
  }

  Workspace& workspace() {
    if (!workspace_) throw std::logic_error("the workspace has been disposed of");
    return *workspace_;
  }

  static StepLengths readLengths(Info info) {
    return {readNumber(info[0], "the primal length", 0, 1),
            readNumber(info[1], "the dual length", 0, 1)};
  }

  static AllowedErrors readAllowed(Napi::Object request) {
    const Napi::Value free = request.Get("allowedFreeError");
    return {readNumber(request.Get("allowedError"), "allowedError", 0, kHuge),
            free.IsUndefined() ? 0 : readNumber(free, "allowedFreeError", 0, kHuge)};
  }

  Napi::Value measure(Info info) { return toObject(info.Env(), workspace().measure()); }

  Napi::Value centrality(Info info) {
    return Napi::Number::New(info.Env(), workspace().centrality());
  }

  Napi::Value factor(Info info) {
    workspace().factor();
    return info.Env().Undefined();
  }

  Napi::Value findStep(Info info) {
    const Napi::Object object = readObject(info[0], "the request");
    const NewtonRequest request{readNumber(object.Get("target"), "target", 0, kHuge),
                                readNumber(object.Get("primalShare"), "primalShare", 0, 1),
                                readNumber(object.Get("dualShare"), "dualShare", 0, 1),
                                readFlag(object.Get("secondOrder"), "secondOrder"),
                                readAllowed(object)};
    workspace().findStep(request);
    return info.Env().Undefined();
  }

  Napi::Value correctionCost(Info info) {
    return Napi::Number::New(info.Env(), workspace().correctionCost());
  }

  Napi::Value findCorrection(Info info) {
    const Napi::Object object = readObject(info[0], "the request");
    const double low = readNumber(object.Get("low"), "low", 0, kHuge);
    const Centring aim{readNumber(object.Get("primal"), "primal", 0, 1),
                       readNumber(object.Get("dual"), "dual", 0, 1), low,
                       readNumber(object.Get("high"), "high", low, kHuge)};
    workspace().findCorrection(aim);
    return info.Env().Undefined();
  }

  Napi::Value addCorrection(Info info) {
    workspace().addCorrection({readNumber(info[0], "the primal weight", -kHuge, kHuge),
                               readNumber(info[1], "the dual weight", -kHuge, kHuge)});
    return info.Env().Undefined();
  }

  Napi::Value refineStep(Info info) {
    workspace().refineStep(readAllowed(readObject(info[0], "the request")));
    return info.Env().Undefined();
  }

  Napi::Value stepBounds(Info info) {
    const BoundSearch search{readNumber(info[0], "cap", 1e-300, kHuge),
                             readNumber(info[1], "accuracy", 0, 1)};
    const auto [primal, dual] = workspace().stepBounds(search);
    return toObject(info.Env(), {{"primal", primal}, {"dual", dual}});
  }

  Napi::Value muAfter(Info info) {
    return Napi::Number::New(info.Env(), workspace().muAfter(readLengths(info)));
  }

  Napi::Value deviation(Info info) {
    const auto values = workspace().deviation();
    Napi::Object result = toObject(info.Env(), {{"delta", values[0]}});
    Napi::Array quartic = Napi::Array::New(info.Env());
    for (uint32_t k = 1; k < values.size(); ++k) quartic.Set(k - 1, values[k]);
    result.Set("quartic", quartic);
    return result;
  }

  Napi::Value move(Info info) {
    return Napi::Boolean::New(info.Env(), workspace().move(readLengths(info)));
  }

  Napi::Value keep(Info info) {
    workspace().keep();
    return info.Env().Undefined();
  }

  Napi::Value restore(Info info) {
    workspace().restore();
    return info.Env().Undefined();
  }

  Napi::Value rest(Info info) {
    workspace().rest();
    return info.Env().Undefined();
  }

  // One { X, y, Y } for each limb.
  Napi::Value read(Info info) {
    const bool overTau = readFlag(info[0], "overTau");
    Napi::Array limbs = Napi::Array::New(info.Env());
    PackedPoint<double> out;
    for (int k = 0; k < limbs_; ++k) {
      Napi::Object limb = Napi::Object::New(info.Env());
      const auto addField = [&](const char* name, size_t length, Limbs<double>& numbers) {
        Napi::Float64Array array = newNumbers(info.Env(), length);
        limb.Set(name, array);
        numbers.limbs.emplace_back(array.Data(), length);
      };
      addField("X", packed_, out.X);
      addField("y", m_, out.y);
      addField("Y", packed_, out.Y);
      limbs.Set(k, limb);
    }
    workspace().read(out, overTau);
    return limbs;
  }

  void dispose(Info) { workspace_.reset(); }

  std::unique_ptr<Workspace> workspace_;
  size_t packed_ = 0, m_ = 0;
  int limbs_ = 1;
};

}  // namespace conewalk
