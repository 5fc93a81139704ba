import { memoryLimit } from "../../native/resources.ts";
import { unmetByFirstOrder } from "../../policy/engine-choice.ts";
import { presolve } from "../../presolve/presolve.ts";
import { requireDense } from "../../problem/point.ts";
import { conclude } from "../conclude.ts";
import type { Engine, Finding, HasFallenBehind, Task } from "../engine.ts";
import { withoutNoise } from "../noise.ts";
import { chargedToPresolve } from "../profile.ts";
import { shortage } from "../shortage.ts";
import { bytesOf, estimateOf } from "./cost.ts";
import { type Checkpoint, Run } from "./run.ts";

/** Accelerated ADMM with a Newton finish, for many constraints on blocks of moderate order. It needs no Schur matrix. */
export class AugmentedLagrangian implements Engine {
  readonly name = "augmented-lagrangian";

  constructor(private readonly task: Task) {}

  supports(): true | string {
    return unmetByFirstOrder(this.task.file.problem, this.task.options) ?? true;
  }

  estimate() {
    return estimateOf(this.task.file.problem);
  }

  async run(hasFallenBehind: HasFallenBehind): Promise<Finding> {
    const { task } = this;
    const { file, options, controls, journal } = task;
    const bytes = bytesOf(file.problem, 0);
    if (bytes > memoryLimit()) throw shortage(bytes, memoryLimit());
    requireDense(file.problem.blocks);

    const saved = journal.takeCheckpoint<Checkpoint>(this.name);
    const presolves = saved?.presolves ?? (options.presolve && !controls.initial);
    const { problem, noise, notes } = withoutNoise(file, presolves);
    // Dependent constraints do no harm, and looking for them can take longer than the run.
    const presolved = chargedToPresolve(() =>
      presolve(problem, presolves ? "geometry" : "none", { keepDependent: true }),
    );
    const run = new Run(task, presolved, saved);
    const end = await run.follow(hasFallenBehind);
    return {
      answer: end.answer,
      report: {
        ...conclude(task, end, run.history, noise, run.guard.typicalObjective),
        ...{ method: this.name, methodReason: "It was asked for.", precision: "double" },
        ...{
          start: controls.initial || run.warmStart ? "given" : "default",
          presolve: [...notes, ...presolved.notes],
        },
      },
    };
  }
}
