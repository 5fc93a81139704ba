import { DEFAULT_OPTIONS, hasDirection, type Options } from "../../problem/options.ts";
import type { Proof, Result } from "../../problem/result.ts";
import type { ProblemRecord } from "../report.ts";
import {
  count,
  counted,
  duration,
  exponential,
  inFull,
  isNumber,
  objectiveText,
} from "./numbers.ts";
import { DIRECTION_NAMES, METHOD_NAMES, OPTION_NAMES, optionPhrase, START_NAMES } from "./words.ts";

export type Fact = [label: string, text: string];

const known = (facts: [string, string | false | undefined][]) =>
  facts.filter((fact): fact is Fact => Boolean(fact[1]));

export function problemKind({ kind, zero }: ProblemRecord): string {
  if (kind === "complementarity") return "Complementarity";
  if (zero === null) return "Optimisation";
  return zero === "C" ? "Feasibility (C = 0)" : "Feasibility of an LMI (b = 0)";
}

export function problemFacts(problem: ProblemRecord): Fact[] {
  const LISTED = 6;
  const groups = problem.blocks.map(
    (b) => `${count(b.count)} ${b.kind} of order ${count(b.order)}`,
  );
  const rest = problem.blocks.slice(LISTED).reduce((sum, group) => sum + group.count, 0);
  const { constraints, order, nonzeros } = problem;
  return [
    ["Format", problem.format],
    ["Kind", problemKind(problem)],
    ["Size", `m = ${count(constraints)}, n = ${count(order)}, ${counted(nonzeros, "nonzero")}`],
    ["Blocks", groups.slice(0, LISTED).join("; ") + (rest ? `; ${count(rest)} smaller` : "")],
    ["SHA-256", problem.sha256],
  ];
}

export function runFacts(result: Result, options: Options): Fact[] {
  const { auxiliary, certificateError, objective, dualObjective } = result;
  if (result.imported)
    return known([
      ["Objective", isNumber(objective) && objectiveText(objective, 10)],
      ["Dual objective", isNumber(dualObjective) && objectiveText(dualObjective, 10)],
      ["Imported from", result.log && `${result.log.name}, a log of ${result.solver}`],
      ["SHA-256", result.log?.sha256],
    ]);
  const search =
    auxiliary &&
    `; the search for a feasible one ${auxiliary.found ? "took" : "gave up after"} ` +
      `${counted(Math.max(0, auxiliary.iterations.length - 1), "iteration")} ` +
      `and ${duration(auxiliary.seconds)}`;
  return known([
    [
      "Objective",
      isNumber(objective) && inFull(result.objectiveText, objectiveText(objective, 10)),
    ],
    [
      "Dual objective",
      isNumber(dualObjective) && inFull(result.dualObjectiveText, objectiveText(dualObjective, 10)),
    ],
    ["Certificate error", isNumber(certificateError) && exponential(certificateError)],
    ["Method", `${METHOD_NAMES[result.method]}. ${result.methodReason}`],
    [
      "Direction",
      hasDirection(result) &&
        `${DIRECTION_NAMES[result.direction]}, in ${result.precision} precision`,
    ],
    ["Step rule", result.rule && `${result.rule}, a function of the user's own`],
    ["Start", `From ${START_NAMES[result.start]}${search ?? ""}`],
    ["Convergence", result.convergence?.description],
    ["Options", chosenOptions(options)],
  ]);
}

export function chosenOptions(options: Options): string {
  const isChosen = (name: keyof Options) =>
    name === "tolerance" || (name !== "direction" && options[name] !== DEFAULT_OPTIONS[name]);
  const phrases = OPTION_NAMES.filter(isChosen).map((name) => optionPhrase(options, name));
  return `Defaults, with ${phrases.join(", ")}`;
}

/** Bounds keep every digit, since rounding could make them false. */
export function proofFacts({ lower, upper, lowerText, upperText }: Proof): Fact[] {
  const exact = (bound: number | null, text?: string | null) =>
    isNumber(bound) && (text ?? String(bound)).replaceAll("-", "−");
  return known([
    ["Proven lower bound", exact(lower, lowerText)],
    ["Proven upper bound", exact(upper, upperText)],
  ]);
}
