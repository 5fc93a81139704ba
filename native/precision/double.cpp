#include "cluster/distributed_system.h"
#include "cluster/distributed_workspace.h"
#include "precision/instantiate.h"

// Only double has a distributed workspace.
namespace conewalk {
namespace {

class DistributedWorkspace : public SdpWorkspace<double> {
 public:
  using SdpWorkspace::SdpWorkspace;

  void serve() {
    DistributedSystem(cones_, point_).serve([this] { linearise(true); });
  }

 private:
  std::unique_ptr<NewtonSystem<double>> ownSystem() override {
    return std::make_unique<DistributedSystem>(cones_, point_);
  }
};

}  // namespace

const Precision kDouble = instantiate<double>();

void joinCluster(Cluster* joined) { cluster = joined; }

Cluster* joinedCluster() { return cluster; }

std::unique_ptr<Workspace> leadWorkspace(const WorkspaceSetup& setup) {
  struct Leading : DistributedWorkspace {
    using DistributedWorkspace::DistributedWorkspace;
    ~Leading() override { DistributedSystem::dismiss(); }
  };
  return std::make_unique<Leading>(setup);
}

void serveWorkspace(const WorkspaceSetup& setup) { DistributedWorkspace(setup).serve(); }

}  // namespace conewalk
