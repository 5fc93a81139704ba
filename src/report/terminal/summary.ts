import { ifLongerThan } from "../../problem/digits.ts";
import type { Profile, Result } from "../../problem/result.ts";
import type { Objectives } from "../../verify/objectives.ts";
import { whyNotSuperlinear } from "../content/slowness.ts";
import { scientific } from "./iteration-table.ts";
import { modelLines } from "./model-summary.ts";
import { hasDirection } from "../../problem/options.ts";

type Fact = [label: string, text: string | null | undefined];
type Judgement = Pick<Result, "verdict" | "warnings" | "dimacs" | "certificateError" | "proof"> &
  Objectives;

/** What `solve` and `check` both print of a point, around any further facts. */
export function judgementLines(judged: Judgement, further: Fact[] = []): string[] {
  const { objective, dualObjective, certificateError, proof } = judged;
  const facts: Fact[] = [
    ["Objective", ifLongerThan(10, judged.objectiveText) ?? objective?.toPrecision(10)],
    [
      "Dual objective",
      ifLongerThan(10, judged.dualObjectiveText) ?? dualObjective?.toPrecision(10),
    ],
    certificateError === null
      ? ["DIMACS errors", judged.dimacs.map((error) => scientific(error)).join("  ")]
      : ["Ray error", scientific(certificateError)],
    ...further,
    ...(proof?.statements ?? []).map((statement): Fact => ["Proof", statement]),
  ];
  return [
    judged.verdict,
    ...judged.warnings.map((warning) => `Warning: ${warning}`),
    "",
    ...facts.filter(([, text]) => text).map(([label, text]) => `${label.padEnd(16)}${text}`),
  ];
}

/** What `solve` prints below its table. */
export function summaryLines(result: Result): string[] {
  const { auxiliary, theorem } = result;
  const count = `${result.iterations.length - 1} in ${result.seconds.toFixed(2)} s`;
  const facts: Fact[] = [
    [
      "Iterations",
      auxiliary ? `${count}, after ${auxiliary.iterations.length - 1} to seek a start` : count,
    ],
    [
      "Method",
      hasDirection(result)
        ? `${result.method}, ${result.direction}, ${result.precision}, ${result.start} start`
        : `${result.method}. ${result.methodReason}`,
    ],
    ...result.presolve.map((step): Fact => ["Presolve", step]),
    ["Convergence", theorem && result.convergence?.description],
    [
      "Theorem 4.1",
      theorem &&
        `${theorem.status.replace("_", " ")} (it is about the rate of convergence, not the answer)`,
    ],
    ["  note", whyNotSuperlinear(result)],
    ...(theorem?.hypotheses ?? []).map((h): Fact => [
      `  ${h.status}`,
      `${h.statement}: ${h.evidence}`,
    ]),
  ];
  return [
    ...judgementLines(result, facts),
    ...modelLines(result),
    ...(result.profile ? profileLines(result.profile) : []),
  ];
}

function profileLines({ productRate, phases }: Profile): string[] {
  const line = (name: string, ...cells: string[]) =>
    name.padEnd(26) + cells.map((cell) => cell.padStart(10)).join("");
  return [
    "",
    line("Phase", "seconds", "GFlop", "share"),
    ...phases
      .filter(({ seconds }) => seconds > 0)
      .map(({ name, seconds, flops, share }) =>
        line(name, seconds.toFixed(3), (flops / 1e9).toFixed(2), `${(100 * share).toFixed(0)}%`),
      ),
    `The share is of this machine's matrix-product rate, ${(productRate / 1e9).toFixed(0)} GFlop/s.`,
  ];
}
