#pragma once

#include <memory>

#include "binding/arguments.h"
#include "binding/results.h"

namespace conewalk {

inline int readCount(Napi::Value value, const std::string& name, int least, int most = 1 << 30) {
  return static_cast<int>(readNumber(value, name, least, most));
}

// The JavaScript class `Self`, which holds an engine's state until it is disposed of.
template <class Self, class State>
class EngineObject : public Napi::ObjectWrap<Self> {
 public:
  using Info = const Napi::CallbackInfo&;
  using Napi::ObjectWrap<Self>::ObjectWrap;

 protected:
  using Phase = Napi::Value (Self::*)(Info);
  static constexpr double kHuge = std::numeric_limits<double>::max();

  template <Phase phase>
  static auto method(const char* name) {
    return Self::InstanceMethod(name, &EngineObject::run<phase>);
  }

  void dispose(Info) { state_.reset(); }

  std::unique_ptr<State> state_;

 private:
  template <Phase phase>
  Napi::Value run(Info info) {
    return guarded(info.Env(), [&] {
      if (!state_) throw std::logic_error("the engine has been disposed of");
      return (static_cast<Self*>(this)->*phase)(info);
    });
  }
};

}  // namespace conewalk
