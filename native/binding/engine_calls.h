#pragma once

#include <napi.h>

namespace conewalk {

// Exports the class Factor and the function lowSpectrum, which src/native/factor.ts describes.
void defineFactorCalls(Napi::Env env, Napi::Object exports);
// Exports the class Splitting, which src/native/splitting.ts describes.
void defineSplittingCalls(Napi::Env env, Napi::Object exports);

}  // namespace conewalk
