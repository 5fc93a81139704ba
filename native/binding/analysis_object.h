#pragma once

#include <napi.h>

#include "binding/arguments.h"
#include "binding/results.h"
#include "cones/small_cones.h"
#include "directions/directions.h"

namespace conewalk {

// A JavaScript object with an analysis's figures, which holds the analysis for later workspaces.
class AnalysisObject {
 public:
  // analyse(problem, direction, precision, mostBytes)
  static Napi::Value create(const Napi::CallbackInfo& info) {
    const Problem problem = readProblem(info[0]);
    const Route route = routeOf(problem, readDirection(info[1]), readPrecision(info[2]));
    const auto analysis = std::make_shared<const Analysis>(
        problem, route.symmetric, route.smallAsColumns, readNumber(info[3], "mostBytes", 0, 1e300));
    Napi::Object object = toObject(info.Env(), {{"flops", analysis->flops},
                                                {"numbers", analysis->numbers},
                                                {"indexBytes", analysis->indexBytes}});
    object.Set("isSparse", analysis->sparse.has_value());
    const auto handle =
        Napi::External<Held>::New(info.Env(), new Held{analysis, route, print(problem)},
                                  [](Napi::Env, Held* held) { delete held; });
    handle.TypeTag(&kTag);
    object.Set("handle", handle);
    return object;
  }

  // Throws unless it was made for this very pattern, since its indices are trusted from here on.
  static std::shared_ptr<const Analysis> read(Napi::Value value, const WorkspaceSetup& setup,
                                              const Precision& precision) {
    const Napi::Value handle = readObject(value, "the analysis").Get("handle");
    if (handle.IsExternal() && handle.As<Napi::External<Held>>().CheckTypeTag(&kTag)) {
      const Held& held = *handle.As<Napi::External<Held>>().Data();
      if (held.route == routeOf(setup.problem, setup.direction, precision) &&
          held.print == print(setup.problem))
        return held.analysis;
    }
    throw Napi::TypeError::New(value.Env(), "the analysis must be that of this problem");
  }

 private:
  static constexpr napi_type_tag kTag{0x636f6e6577616c6b, 0x616e616c79736973};

  struct Route {
    bool symmetric, smallAsColumns;
    bool operator==(const Route&) const = default;
  };
  struct Held {
    std::shared_ptr<const Analysis> analysis;
    Route route;
    uint64_t print;
  };

  static Route routeOf(const Problem& problem, Direction direction, const Precision& precision) {
    const auto isMatrix = [](const Block& block) { return block.isMatrix && block.order > 1; };
    return {hasSymmetricSchurMatrix(direction) || std::ranges::none_of(problem.blocks, isMatrix),
            hasSmallCones(direction) && precision.limbs == 1};
  }

  static uint64_t print(const Problem& problem) {
    uint64_t hash = problem.b.size();
    const auto add = [&](uint64_t number) { hash = (hash ^ number) * 0x100000001b3; };
    for (const Block& block : problem.blocks) add((uint64_t(block.order) << 8) + block.kind);
    for (size_t e = 0; e < problem.value.size(); ++e)
      if (!problem.value.isZero(e))
        add((uint64_t(problem.matrix[e]) << 40) + (uint64_t(problem.block[e]) << 20) +
            problem.row[e]);
    return hash;
  }
};

}  // namespace conewalk
