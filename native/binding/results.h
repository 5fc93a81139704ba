#pragma once

// C++ values and failures to JavaScript ones.

#include <napi.h>

#include <algorithm>
#include <new>
#include <span>
#include <vector>

#include "linalg/dense.h"
#include "workspace/workspace.h"

namespace conewalk {

inline Napi::Object toObject(Napi::Env env, const Readings& readings) {
  Napi::Object object = Napi::Object::New(env);
  for (const auto& [name, value] : readings) object.Set(name, value);
  return object;
}

// Goes through the JavaScript constructor, which throws where Node-API would abort the process.
template <class T = double>
Napi::TypedArrayOf<T> newNumbers(Napi::Env env, size_t length) {
  const char* type = std::is_same_v<T, double> ? "Float64Array" : "Int32Array";
  const auto constructor = env.Global().Get(type).As<Napi::Function>();
  Napi::TypedArrayOf<T> array(
      env, constructor.New({Napi::Number::New(env, static_cast<double>(length))}));
  preferHugePages(array.Data(), array.ByteLength());
  return array;
}

template <class Values>
Napi::Float64Array toNumbers(Napi::Env env, const Values& values) {
  Napi::Float64Array array = newNumbers(env, values.size());
  std::ranges::copy(values, array.Data());
  return array;
}

// Gives an object an array of zeros, to be filled in before control returns to JavaScript.
template <class T>
std::span<T> addArray(Napi::Object object, const char* name, size_t length) {
  auto array = newNumbers<T>(object.Env(), length);
  object.Set(name, array);
  return {array.Data(), length};
}

template <class T>
void setArray(Napi::Object object, const char* name, const std::vector<T>& values) {
  std::ranges::copy(values, addArray<T>(object, name, values.size()).begin());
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
