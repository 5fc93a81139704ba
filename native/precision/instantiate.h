#pragma once

#include "cones/block_matrix.h"
#include "precision/precision.h"
#include "workspace/sdlcp_workspace.h"
#include "workspace/sdp_workspace.h"

namespace conewalk {

template <class T>
constexpr Precision instantiate() {
  return {sizeof(T) / sizeof(double),
          [](const WorkspaceSetup& setup) -> std::unique_ptr<Workspace> {
            if (setup.model == Model::Sdlcp) return std::make_unique<SdlcpWorkspace<T>>(setup);
            return std::make_unique<SdpWorkspace<T>>(setup);
          },
          [](const std::vector<Block>& blocks, const Numbers& packed) {
            return toDouble(coneViolation(blocks, Converted<T>(packed).data));
          },
          [](const std::vector<Block>& blocks, const Numbers& packed) {
            return areDefinite(blocks, Converted<T>(packed).data);
          },
          [](const std::vector<Block>& blocks, const Numbers& packed, const Limbs<double>& out) {
            Buffer<T> values(out.size());
            blockEigenvalues(blocks, Converted<T>(packed).data, values.data());
            for (size_t i = 0; i < out.size(); ++i) out.set(i, values[i]);
          },
          findResiduals<T>};
}

}  // namespace conewalk
