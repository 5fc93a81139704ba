#pragma once

#include <napi.h>

namespace conewalk {

// Loops over the entries that are too short for JavaScript's compiler to reach in time.
Napi::Value surveyOf(const Napi::CallbackInfo& info);
Napi::Value rowListsOf(const Napi::CallbackInfo& info);
Napi::Value foldingOf(const Napi::CallbackInfo& info);
Napi::Value termsOf(const Napi::CallbackInfo& info);
Napi::Value reachedCellsOf(const Napi::CallbackInfo& info);
Napi::Value packedKeysOf(const Napi::CallbackInfo& info);
Napi::Value scaledValuesOf(const Napi::CallbackInfo& info);
void sortInPlace(const Napi::CallbackInfo& info);

// Exports the calls that src/native/conic.ts describes.
void defineConicCalls(Napi::Env env, Napi::Object exports);

}  // namespace conewalk
