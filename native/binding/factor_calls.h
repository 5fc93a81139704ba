#pragma once

#include <napi.h>

namespace conewalk {

// Exports the class Factor and the function lowSpectrum, which src/native/factor.ts describes.
void defineFactorCalls(Napi::Env env, Napi::Object exports);

}  // namespace conewalk
