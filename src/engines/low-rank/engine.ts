import { isComplex, isInequalities, isMatrix, kindOf } from "../../cones/kinds.ts";
import { memoryLimit } from "../../native/resources.ts";
import { unmetByFirstOrder } from "../../policy/engine-choice.ts";
import { conclude } from "../conclude.ts";
import type { Engine, Finding, HasFallenBehind, Task } from "../engine.ts";
import { withoutNoise } from "../noise.ts";
import { chargedToPresolve } from "../profile.ts";
import { shortage } from "../shortage.ts";
import { estimateOf } from "./cost.ts";
import { type Checkpoint, Run } from "./run.ts";
import { ScaledProblem } from "./scaled-problem.ts";

/** Burer and Monteiro's X = R Rᵀ, for large sparse blocks. Nothing of size n² is formed. */
export class LowRank implements Engine {
  readonly name = "low-rank";

  constructor(private readonly task: Task) {}

  supports(): true | string {
    const { file, options, controls } = this.task;
    const other = file.problem.blocks.find(
      (block) => !isInequalities(block) && (!isMatrix(block) || isComplex(block)),
    );
    if (other) return kindOf(other).title;
    return controls.initial ? "a given start" : (unmetByFirstOrder(file.problem, options) ?? true);
  }

  estimate() {
    return estimateOf(this.task.file.problem);
  }

  async run(hasFallenBehind: HasFallenBehind): Promise<Finding> {
    const { task } = this;
    const { file, options, journal } = task;
    const { bytes } = this.estimate();
    if (bytes > memoryLimit()) throw shortage(bytes, memoryLimit());

    const saved = journal.takeCheckpoint<Checkpoint>(this.name);
    const presolves = saved?.presolves ?? options.presolve;
    const { problem, noise, notes } = withoutNoise(file, presolves);
    const scaled = chargedToPresolve(() => new ScaledProblem(problem, presolves));
    const run = new Run(task, scaled, saved);
    const end = await run.follow(hasFallenBehind).finally(() => run.dispose());
    return {
      answer: end.answer,
      report: {
        ...conclude(task, end, run.history, noise, scaled.guard.typicalObjective),
        ...{ method: this.name, methodReason: "It was asked for.", precision: "double" },
        ...{ start: "default", presolve: [...notes, ...scaled.notes] },
      },
    };
  }
}
