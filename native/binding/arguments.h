#pragma once

// JavaScript values to C++ ones. Each function checks type, size and range, and throws otherwise.

#include <napi.h>

#include <span>
#include <string>
#include <vector>

#include "precision/precision.h"
#include "presolve/dependence.h"

namespace conewalk {

Napi::Object readObject(Napi::Value value, const std::string& name);
double readNumber(Napi::Value value, const std::string& name, double least, double most);
bool readFlag(Napi::Value value, const std::string& name);
// Unless they will be held `inFull`, matrices may be of any order.
std::vector<Block> readBlocks(Napi::Value value, bool inFull = true);
Direction readDirection(Napi::Value value);
const Precision& readPrecision(Napi::Value value);

// These views are valid only until control returns to JavaScript. All numbers must be finite.
std::span<const double> readDoubles(Napi::Value value, const std::string& name, size_t length);
std::span<const int32_t> readIntegers(Napi::Value value, const std::string& name);
// A Float64Array, or an array of up to four whose sum is meant.
Numbers readNumbers(Napi::Value value, const std::string& name, size_t length);
Problem readProblem(Napi::Value value, bool inFull = true);
SparseVectors readSparseVectors(Napi::Value value);
// All but the analysis.
WorkspaceSetup readSetup(Napi::Value value);

}  // namespace conewalk
