#pragma once

#include <exception>
#include <functional>

#include "cluster/shared_matrix.h"
#include "schur/dense_system.h"

namespace conewalk {

// The dense Newton system, on all ranks. Only rank 0 iterates, so no rank can take another turn
// for its own rounding, clock or signals. The others `serve`: they do each step that it names.
class DistributedSystem : public NewtonSystem<double> {
 public:
  // `point` is the workspace's iterate, which rank 0 sends with each factorisation.
  DistributedSystem(ConeProduct<double>& cones, Variables<double>& point)
      : point_(point),
        system_(cones, true),
        spare_(point.y.size() + cones.freeVariables().size()) {}

  void factor() override { lead(Step::Factor, nullptr); }
  bool factorCoarsely() override { return lead(Step::FactorCoarsely, nullptr); }
  int ranks() const override { return cluster->grid().rows * cluster->grid().columns; }
  void solve(double* x) override { lead(Step::Solve, x); }

  // Until rank 0 dismisses them. `linearise` does that to the cones, at the point that has come.
  void serve(const std::function<void()>& linearise) {
    for (Step step; (step = named(Step::End)) != Step::End;) try {
        perform(step, spare_.data(), linearise);
      } catch (const Breakdown&) {
        // All have met it, or else it is in a part that only rank 0's answer depends on.
      }
  }
  static void dismiss() { named(Step::End); }

 private:
  enum class Step { Factor, FactorCoarsely, Solve, End };

  static Step named(Step step) {
    cluster->share(&step, sizeof step);
    return step;
  }

  bool lead(Step step, double* x) {
    const Uninterrupted whole;
    try {
      return perform(named(step), x, [] {});
    } catch (const Breakdown&) {
      throw;
    } catch (const std::exception& failure) {
      // The others are waiting in the middle of the step.
      cluster->abort(failure.what());
      throw;
    }
  }

  bool perform(Step step, double* x, const std::function<void()>& linearise) {
    if (step == Step::Solve) return system_.solve(x), true;
    for (Buffer<double>* part : {&point_.X, &point_.Y})
      cluster->share(part->data(), part->size() * sizeof(double));
    double failures = 0;
    try {
      linearise();
    } catch (const Breakdown&) {
      failures = 1;
    }
    cluster->sum(&failures, 1);
    if (failures > 0) throw Breakdown("the iterate is singular to working precision");
    return step == Step::Factor ? (system_.factor(), true) : system_.factorCoarsely();
  }

  Variables<double>& point_;
  DenseSystem<double, SharedMatrix> system_;
  Buffer<double> spare_;
};

}  // namespace conewalk
