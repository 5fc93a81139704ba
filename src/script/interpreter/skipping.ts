import { spend } from "../../modelling/limits.ts";
import {
  DataMistake,
  Mistake,
  PastLimit,
  Raised,
  UnknownName,
  Unsupported,
} from "../../modelling/mistake.ts";
import {
  isRelation,
  type Node,
  rootName,
  type Statement,
  targetsOf,
  ungrouped,
  walk,
} from "../syntax/ast.ts";
import type { Surroundings } from "./call.ts";

/** A mistake is slow to throw, and a loop may skip a line in each pass. */
const WORK_PER_SKIP = 1000;
const MOST_NAMED = 5;

/** How far the script has come. */
export interface Progress {
  solves: number;
  /** Whether any solve has had a solution, and whether the last has. */
  hadSolution: boolean;
  hasSolution: boolean;
}

/**
 * Decides when a line that cannot run is skipped. The names that it would have set are then lost,
 * so that whatever needs them fails in turn. No line that builds or solves a model is skipped.
 */
export class Skipping {
  /** How many `try` blocks are running. */
  tries = 0;
  /** The causes, in order. */
  readonly causes = new Set<Mistake>();
  private readonly fatal = new WeakSet<Mistake>();
  private readonly warnedAt = new Set<number | undefined>();

  constructor(
    private readonly around: Surroundings,
    private readonly progress: Progress,
    /** The calls that change more than the names that they are assigned to. */
    private readonly lasting: ReadonlySet<string>,
  ) {}

  skips(statement: Statement, error: unknown): boolean {
    if (!(error instanceof Mistake) || !this.mayPass(statement, error)) return false;
    const { names, builds, leaves } = effectsOf(statement, this.around.isModelling);
    if (builds) this.fatal.add(error);
    if (builds || leaves || this.around.sources.reaches(statement, this.lasting)) return false;
    spend(WORK_PER_SKIP);
    for (const name of names) this.around.scope.lose(name, error);
    if (!this.causes.has(error)) this.warnOf(error);
    this.causes.add(error);
    return true;
  }

  /** Whether MATLAB's `catch` would get it. */
  isCatchable(error: unknown): error is Mistake {
    return (
      error instanceof Mistake &&
      !(error instanceof Unsupported || error instanceof PastLimit || this.causes.has(error))
    );
  }

  private mayPass(statement: Statement, error: Mistake): boolean {
    if (error instanceof PastLimit || error instanceof Raised || this.fatal.has(error))
      return false;
    if (error instanceof Unsupported && error.isQuiet) return true;
    if (this.tries > 0) return false;
    if (this.progress.solves > 0 || error instanceof Unsupported || this.causes.has(error))
      return true;
    // The function may be MATLAB's, and its result may never be needed.
    return error instanceof UnknownName && error.isCalled && statement.kind === "assignment";
  }

  private warnOf(error: Mistake): void {
    const { solves, hadSolution, hasSolution } = this.progress;
    // Without a solution, whatever computes from it is bound to fail.
    const isExpected = solves > 0 && !hasSolution && (!hadSolution || error instanceof DataMistake);
    if (
      isExpected ||
      (error instanceof Unsupported && error.isQuiet) ||
      this.warnedAt.has(error.offset)
    )
      return;
    const isNamed = this.warnedAt.add(error.offset).size <= MOST_NAMED;
    const place = this.around.sources.lineName(error.offset ?? 0);
    this.around.warn(
      isNamed
        ? `${solves > 0 ? "After the solve, " : "Before the solve, "}${place} was skipped, with whatever needs its result: ${error.message.replace(/(?<!\?)$/, ".")}`
        : "Further lines were skipped too.",
    );
  }
}

function effectsOf(statement: Statement, isModelling: boolean) {
  const names = new Set<string>();
  const inLoops = new Set<Node>();
  let [builds, leaves] = [false, false];
  walk(statement, (node) => {
    if (node.kind === "assignment")
      for (const target of targetsOf(node.target)) names.add(rootName(target) ?? "~");
    if (node.kind === "parentheses" && rootName(node) === "syms")
      for (const word of node.operands) if (word.kind === "text") names.add(word.text);
    if (node.kind === "for") names.add(node.counter);
    if (node.kind === "for" || node.kind === "while")
      walk(node.body, (inner) => inner.kind === "jump" && inLoops.add(inner));
    if (node.kind === "jump") leaves ||= node.jump === "return" || !inLoops.has(node);
    builds ||= node.kind === "declaration" || node.kind === "objective" || node.kind === "bisect";
    builds ||= isModelling && node.kind === "expression" && isRelation(ungrouped(node.expression));
  });
  return { names, builds, leaves };
}
