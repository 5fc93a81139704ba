#pragma once

#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "cones/cone.h"
#include "schur/analysis.h"
#include "schur/newton_system.h"

namespace conewalk {

using Readings = std::vector<std::pair<const char*, double>>;

enum class Model { FixedTau, Homogeneous, Sdlcp };

// src/native/addon.ts describes each field.
struct WorkspaceSetup {
  Problem problem;
  std::shared_ptr<const Analysis> analysis;
  Model model;
  Direction direction;
  PackedPoint<const double> start;
  double tau;
  std::optional<double> kappa;
  std::span<const double> constraintUnits, rowUnits;
};

// Which Newton system to solve.
struct NewtonRequest {
  double target;       // σμ
  double primalShare;  // r̄ / r
  double dualShare;    // s̄ / s; on the homogeneous model both shares, and γ̄ / γ, are this one
  bool secondOrder;    // add Mehrotra's term, from the step that was found last
  AllowedErrors allowed;
};

struct StepLengths {
  double primal, dual;
};

// The phases of an interior-point iteration. The iterate stays behind this interface, in its own
// precision. src/native/workspace.ts describes each phase.
class Workspace {
 public:
  virtual ~Workspace() = default;

  virtual Readings measure() = 0;
  virtual double centrality() = 0;
  virtual void factor() = 0;
  virtual void findStep(const NewtonRequest& request) = 0;
  virtual double correctionCost() { return INFINITY; }
  virtual void findCorrection(Centring) { refuseCorrections(); }
  virtual void addCorrection(StepLengths) { refuseCorrections(); }
  virtual void refineStep(AllowedErrors) { refuseCorrections(); }
  virtual StepLengths stepBounds(BoundSearch search) = 0;
  virtual double muAfter(StepLengths alpha) = 0;
  virtual std::array<double, 6> deviation() = 0;
  virtual bool move(StepLengths shortfall) = 0;
  virtual void keep() = 0;
  virtual void restore() = 0;
  virtual void rest() = 0;
  virtual void read(const PackedPoint<double>& out, bool overTau) = 0;

 protected:
  static void refuseCorrections() { throw std::logic_error("this model has no corrections"); }
};

}  // namespace conewalk
