#pragma once

// C++ values and failures to JavaScript ones.

#include <napi.h>

#include <algorithm>
#include <new>

#include "linalg/dense.h"
#include "workspace/workspace.h"

namespace conewalk {

inline Napi::Object toObject(Napi::Env env, const Readings& readings) {
  Napi::Object object = Napi::Object::New(env);
  for (const auto& [name, value] : readings) object.Set(name, value);
  return object;
}

// Goes through the JavaScript constructor, which throws where Node-API would abort the process.
inline Napi::Float64Array newNumbers(Napi::Env env, size_t length) {
  const auto constructor = env.Global().Get("Float64Array").As<Napi::Function>();
  auto array = constructor.New({Napi::Number::New(env, static_cast<double>(length))})
                   .As<Napi::Float64Array>();
  preferHugePages(array.Data(), array.ByteLength());
  return array;
}

template <class Values>
Napi::Float64Array toNumbers(Napi::Env env, const Values& values) {
  Napi::Float64Array array = newNumbers(env, values.size());
  std::ranges::copy(values, array.Data());
  return array;
}

// Runs `call`, and gives a numerical breakdown or an interruption a code that the solver can
// recognise.
template <class Call>
auto guarded(Napi::Env env, Call call) {
  try {
    return call();
  } catch (const Breakdown& failure) {
    Napi::Error error = Napi::Error::New(env, failure.what());
    error.Set("code", "BREAKDOWN");
    throw error;
  } catch (const Interrupted& stop) {
    Napi::Error error = Napi::Error::New(env, stop.what());
    error.Set("code", stop.isTimeUp ? "TIME_UP" : "CANCELLED");
    throw error;
  } catch (const std::bad_alloc&) {
    throw Napi::Error::New(env, "out of memory");
  }
}

}  // namespace conewalk
