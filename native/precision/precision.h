#pragma once

#include <memory>

#include "verify/residuals.h"
#include "workspace/workspace.h"

namespace conewalk {

// What the binding can ask for in any precision. Each is compiled in a file of its own.
struct Precision {
  int limbs;
  std::unique_ptr<Workspace> (*makeWorkspace)(const WorkspaceSetup&);
  // max(0, −smallest eigenvalue) of a packed block-diagonal matrix
  double (*coneViolation)(const std::vector<Block>&, const Numbers&);
  bool (*isDefinite)(const std::vector<Block>&, const Numbers&);
  // Each block's in turn
  void (*eigenvalues)(const std::vector<Block>&, const Numbers&, const Limbs<double>& values);
  Residuals (*residuals)(const Problem&, const PackedPoint<const double>&, double tau);
};

extern const Precision kDouble, kDoubleDouble, kQuadDouble;

}  // namespace conewalk
