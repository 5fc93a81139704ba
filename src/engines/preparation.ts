import { dualBlocks } from "../cones/kinds.ts";
import { addon, nativeBlocks } from "../native/addon.ts";
import type { Settings } from "../policy/attempt.ts";
import { REACH } from "../policy/thresholds.ts";
import { findLooseBounds } from "../presolve/loose-bounds.ts";
import { presolve, type Presolved } from "../presolve/presolve.ts";
import { AS_WRITTEN, fillInBounds, read, type Read, type Reading } from "../presolve/reading.ts";
import type { Options } from "../problem/options.ts";
import type { Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { findNoise, type Noise, NO_NOISE } from "../verify/noise/noise.ts";
import { type Answer, examine, judge } from "./answer.ts";
import { chargedToPresolve } from "./profile.ts";

export interface Prepared {
  presolved: Presolved;
  /** A certificate of infeasibility that presolve found. */
  certificate?: Answer;
}

/** Reads and presolves one problem in whichever way an attempt asks for. */
export class Preparation {
  noise: Noise = NO_NOISE;
  private looseBounds: number[] = [];
  private hasLooked = false;
  private readonly readings = new Map<string, Read>();
  private latest?: { key: string; prepared: Prepared };

  /** `fixed` serves every attempt, for a problem that is no SDP. */
  constructor(
    readonly file: Posed,
    readonly options: Options,
    private readonly fixed?: Presolved,
  ) {}

  /** Looks at the data, and gives the reading to begin with. `mayChange` allows for any but the plain one. */
  firstReading(mayChange: boolean): Reading {
    const { problem, convention } = this.file;
    if (!this.hasLooked)
      chargedToPresolve(() => {
        this.looseBounds = findLooseBounds(problem);
        this.noise = findNoise(problem, convention.primal, this.looseBounds);
      });
    this.hasLooked = true;
    // More digits than a double's are asked of the numbers as they stand.
    if (!mayChange || this.options.tolerance < REACH.double) return AS_WRITTEN;
    const isForPaper = this.options.method === "superlinear" || this.options.start === "feasible";
    return { noise: "certain", dropsLooseBounds: !isForPaper && this.looseBounds.length > 0 };
  }

  read({ noise, dropsLooseBounds }: Reading): Read {
    const key = `${noise} ${dropsLooseBounds}`;
    const known =
      this.readings.get(key) ??
      read(this.file.problem, { noise, dropsLooseBounds }, this.noise, this.looseBounds);
    this.readings.set(key, known);
    return known;
  }

  prepare(settings: Settings): Prepared {
    if (this.fixed) return { presolved: this.fixed };
    const key = this.keyOf(settings);
    if (this.latest?.key !== key)
      this.latest = { key, prepared: chargedToPresolve(() => this.presolve(settings)) };
    return this.latest.prepared;
  }

  /** Takes a problem that was presolved elsewhere for these settings. */
  adopt(settings: Settings, presolved: Presolved): void {
    this.latest = { key: this.keyOf(settings), prepared: { presolved } };
  }

  /** An attempt solves one reading of the data. This judges its answer on the data as they stand. */
  onOriginal(answer: Answer, settings: Settings): Answer {
    const { problem } = this.file;
    const { problem: asRead, loose } = this.read(settings);
    if (asRead === problem) return answer;
    const { kind, point, stretched } = answer;
    const slack =
      kind !== "X-ray" &&
      loose.length > 0 &&
      fillInBounds(problem, loose, point, kind === "solution" ? 1 : 0);
    const isWithin =
      !slack || addon().coneViolation(nativeBlocks(dualBlocks(problem.blocks)), slack) === 0;
    const judged = judge(problem, point, kind, this.options.tolerance);
    // A ray may have been accepted with a larger error than the tolerance.
    const isAsGood = judged.holds || (kind !== "solution" && judged.error <= 10 * answer.error);
    return {
      ...judged,
      stretched,
      holds: answer.holds && isAsGood && isWithin,
      ...(!isWithin && { error: Infinity }),
    };
  }

  /** The problem that these settings would iterate on, as nearly as is known without presolving. */
  problemFor(settings: Settings): Problem {
    const isPrepared = this.fixed || this.latest?.key === this.keyOf(settings);
    return (isPrepared ? this.prepare(settings).presolved : this.read(settings)).problem;
  }

  private keyOf({ noise, dropsLooseBounds, presolve, method }: Settings): string {
    return [
      noise,
      dropsLooseBounds,
      presolve,
      this.options.form === "sdlcp" && method,
      this.takesComplex(method),
    ].join();
  }

  /** The paper's method, its start and its theorem are stated for real matrices. */
  private takesComplex(method: Settings["method"]): boolean {
    return method !== "paper" && this.options.start !== "feasible";
  }

  private presolve(settings: Settings): Prepared {
    const { problem } = this.read(settings);
    const { form, direction, tolerance } = this.options;
    const matricesOnly = form === "sdlcp" && settings.method === "paper";
    const complex = this.takesComplex(settings.method);
    if (settings.presolve === "unit-free") {
      const whole = {
        complex,
        acceptContradiction: false,
        unitFree: true,
        keepDependent: !settings.question && settings.model === "homogeneous",
      };
      return { presolved: presolve(problem, "geometry", whole) };
    }
    const presolved = presolve(problem, settings.presolve, {
      ...{ complex, matricesOnly, repeatsFirst: true },
      isForNt: direction === "nt",
    });
    const { contradiction } = presolved;
    if (!contradiction) return { presolved };
    const certificate = examine(presolved, contradiction.point, contradiction.ray, tolerance);
    if (certificate.holds) return { presolved, certificate };
    return {
      presolved: presolve(problem, settings.presolve, {
        acceptContradiction: false,
        complex,
        matricesOnly,
      }),
    };
  }
}
