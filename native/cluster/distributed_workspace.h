#pragma once

#include <memory>

#include "cluster/cluster.h"
#include "workspace/workspace.h"

namespace conewalk {

void joinCluster(Cluster* joined);
// Null unless that has been called.
Cluster* joinedCluster();

// Rank 0's workspace. For as long as it lives, the other ranks must be in `serveWorkspace`.
std::unique_ptr<Workspace> leadWorkspace(const WorkspaceSetup& setup);
void serveWorkspace(const WorkspaceSetup& setup);

}  // namespace conewalk
