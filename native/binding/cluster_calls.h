#pragma once

// The addon's side of a distributed run. src/native/addon.ts describes each call.

#include <napi.h>

#include "binding/analysis_object.h"
#include "cluster/distributed_workspace.h"

namespace conewalk {

inline void join(const Napi::CallbackInfo& info) {
  const napi_type_tag tag{kClusterTag[0], kClusterTag[1]};
  const auto handle = info[0].As<Napi::External<Cluster>>();
  if (!info[0].IsExternal() || !handle.CheckTypeTag(&tag))
    throw Napi::TypeError::New(info.Env(), "that is no handle of the MPI module");
  joinCluster(handle.Data());
}

inline Cluster& requireCluster() {
  if (!joinedCluster()) throw std::logic_error("no cluster has been joined");
  return *joinedCluster();
}

inline void requireDistributable(const WorkspaceSetup& setup, const Precision& precision) {
  requireCluster();
  if (precision.limbs > 1 || !setup.analysis->symmetric || setup.model == Model::Sdlcp)
    throw std::logic_error("only a symmetric Schur matrix in double can be distributed");
}

inline Napi::Value shareBytes(const Napi::CallbackInfo& info) {
  auto bytes = info[0].IsBuffer() ? info[0].As<Napi::Buffer<char>>() : Napi::Buffer<char>();
  size_t length = bytes.IsEmpty() ? 0 : bytes.Length();
  requireCluster().share(&length, sizeof length);
  if (bytes.IsEmpty()) bytes = Napi::Buffer<char>::New(info.Env(), length);
  requireCluster().share(bytes.Data(), length);
  return bytes;
}

inline void serve(const Napi::CallbackInfo& info) {
  WorkspaceSetup setup = readSetup(info[0]);
  setup.analysis = AnalysisObject::read(info[1], setup, kDouble);
  requireDistributable(setup, kDouble);
  serveWorkspace(setup);
}

inline void abortCluster(const Napi::CallbackInfo& info) {
  requireCluster().abort(info[0].ToString().Utf8Value().c_str());
}

}  // namespace conewalk
