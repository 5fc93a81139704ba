// How each solver lays out its log.
import type { Iteration, Status } from "../../problem/result.ts";

/** A row's own number, and whichever measures the log has. */
export type LogRow = Partial<Omit<Iteration, "precision" | "event">> & { iteration: number };

export interface LogLayout {
  solver: string;
  /** The head of its table or, where it has none, a row. */
  head: RegExp;
  /** How a row begins. Such a line must be a whole row. */
  opening: RegExp;
  /** With a group for each column that `read` is given. */
  row: RegExp;
  read(columns: number[]): LogRow;
  /** Whether it prints only every so many iterations. */
  skipsRows?: true;
  /** Whether a row has the step that leaves from it, and not the one that led to it. */
  stepsAhead?: true;
  /** The first that the text below the table matches. Any other ending is no verdict. */
  verdicts: [RegExp, Status][];
  /** Where the text below the table has them. */
  objective?: RegExp;
  dualObjective?: RegExp;
  seconds?: RegExp;
}

// With all the digits of its exponent, so that a number which was cut short is none.
const E = String.raw`(?:[-+]?\d\.\d*e[-+]\d{2,3}|[-+]?(?:nan(?:\(ind\))?|inf))`;
const F = String.raw`(?:[-+]?\d+\.\d+|[-+]?(?:nan|inf))`;

/** In the text, E is a number with an exponent, F one without, N a whole one, and a space any or none. */
function pattern(text: string): RegExp {
  const parts: Record<string, string> = {
    E: `(${E})`,
    F: `(${F})`,
    N: String.raw`(\d+)`,
    " ": String.raw`\s*`,
  };
  return new RegExp(
    text.replace(/\b[EFN]\b| /g, (token) => parts[token]),
    "i",
  );
}

/** As the fifth and sixth DIMACS errors scale it, which is what the charts show. */
const relative = (gap: number, primal: number, dual = primal) =>
  gap / (1 + Math.abs(primal) + Math.abs(dual));

const NUMBERED = /^\s*\d+\s+\S/;
const BARRED = /^\s*\d+\|/;

const SDPT3 = {
  solver: "SDPT3",
  opening: BARRED,
  verdicts: [
    [/termination code\s*=\s*0\b/, "solved"],
    [/termination code\s*=\s*1\b/, "primal_infeasible"],
    [/termination code\s*=\s*2\b/, "dual_infeasible"],
    [/termination code\s*=\s*-6\b/, "limit_reached"],
    [/termination code/, "inaccurate"],
  ],
  objective: pattern("primal objective value = E"),
  dualObjective: pattern("dual objective value = E"),
  seconds: pattern(String.raw`total cpu time \(secs\) = F`),
} satisfies Partial<LogLayout>;
const SDPT3_START = String.raw`^ N\|F\|F\|E\|E\|E\|`;
const clock = ([hours, minutes, seconds]: number[]) => 3600 * hours + 60 * minutes + seconds;

const SCS = {
  solver: "SCS",
  opening: BARRED,
  skipsRows: true,
  verdicts: [
    [/status:.*max_iters|status:.*time_limit/i, "limit_reached"],
    [/status:.*inaccurate/i, "inaccurate"],
    [/status:\s*solved/i, "solved"],
    [/status:\s*infeasible/i, "primal_infeasible"],
    [/status:\s*unbounded/i, "dual_infeasible"],
    [/status:/i, "inaccurate"],
  ],
  seconds: pattern("(?:total|solve time): E"),
} satisfies Partial<LogLayout>;

export const LAYOUTS: LogLayout[] = [
  {
    solver: "CSDP",
    head: /^\s*Iter:\s*\d+\s+Ap:/,
    opening: /^\s*Iter:/,
    row: pattern("^ iter: N ap: E pobj: E ad: E dobj: E $"),
    read: ([iteration, primal, objective, dual, dualObjective]) => ({
      ...{ iteration, objective, dualObjective },
      alpha: Math.min(primal, dual),
    }),
    verdicts: [
      [/Partial Success/, "inaccurate"],
      [/Success: SDP solved/, "solved"],
      [/SDP is primal infeasible/, "primal_infeasible"],
      [/SDP is dual infeasible/, "dual_infeasible"],
      [/Maximum iterations reached/, "limit_reached"],
      [/Failure: return code/, "inaccurate"],
    ],
    objective: pattern("primal objective value: E"),
    dualObjective: pattern("dual objective value: E"),
    seconds: pattern("total time: F"),
  },
  {
    solver: "SDPA",
    head: /^\s*mu\s+thetaP\s+thetaD/,
    opening: NUMBERED,
    row: pattern(String.raw`^ N\s E E E E E E E E $`),
    read: ([iteration, mu, primalResidual, dualResidual, objective, dualObjective, ...steps]) => ({
      ...{ iteration, mu, primalResidual, dualResidual, objective, dualObjective },
      alpha: Math.min(steps[0], steps[1]),
    }),
    stepsAhead: true,
    verdicts: [
      [/phase\.value\s*=\s*pdOPT/, "solved"],
      [/phase\.value\s*=\s*(pINF_dFEAS|dUNBD)/, "primal_infeasible"],
      [/phase\.value\s*=\s*(pFEAS_dINF|pUNBD)/, "dual_infeasible"],
      [/phase\.value/, "inaccurate"],
    ],
    objective: pattern("objValPrimal = E"),
    dualObjective: pattern("objValDual = E"),
    seconds: pattern("total time = F"),
  },
  {
    ...SDPT3,
    head: /^\s*it\s+pstep\s+dstep\s+pinfeas.*prim-obj/,
    row: pattern(String.raw`${SDPT3_START} E E\| N:N:N\|`),
    read: ([
      iteration,
      primal,
      dual,
      primalResidual,
      dualResidual,
      gap,
      objective,
      dualObjective,
      ...time
    ]) => ({
      ...{
        iteration,
        primalResidual,
        dualResidual,
        objective,
        dualObjective,
        seconds: clock(time),
      },
      ...{ alpha: Math.min(primal, dual), gap: relative(gap, objective, dualObjective) },
    }),
  },
  {
    // Its homogeneous method, and versions before 4.0's last, print the mean of the objectives.
    ...SDPT3,
    head: /^\s*it\s+pstep\s+dstep\s+pinfeas.*mean\(obj\)/,
    row: pattern(String.raw`${SDPT3_START} E\| N:N:N\|(?:E\|E\|)?`),
    read: ([iteration, primal, dual, primalResidual, dualResidual, gap, objective, ...rest]) => ({
      ...{ iteration, primalResidual, dualResidual, objective, seconds: clock(rest) },
      ...{ alpha: Math.min(primal, dual), gap: relative(gap, objective) },
      ...{ kappa: rest[3], tau: rest[4] },
    }),
  },
  {
    // Its "gap" is that of the self-dual embedding, and so is μ up to a constant.
    solver: "SeDuMi",
    head: /^\s*it\s*:\s+b\*y\s+gap\s+delta/,
    opening: /^\s*\d+\s*:/,
    row: pattern(String.raw`^ N : (?:E\s|(?<=^ 0 : )) E\s F(?:(?<=^ 0 :.*) $|\s F\s F\s F\s F\s)`),
    read: ([iteration, dualObjective, mu, , muRatio]) => ({
      iteration,
      dualObjective,
      mu,
      muRatio,
    }),
    verdicts: [
      [/Primal infeasible/, "primal_infeasible"],
      [/Dual infeasible/, "dual_infeasible"],
      [/Maximum number of iterations/, "limit_reached"],
      [/numerical problems|no sensible/i, "inaccurate"],
      [/iter\s+seconds\s+digits/, "solved"],
    ],
    objective: pattern(String.raw`c\*x b\*y \d+\s+\S+\s+\S+ E`),
    dualObjective: pattern(String.raw`c\*x b\*y \d+\s+\S+\s+\S+\s+\S+ E`),
    seconds: pattern(String.raw`iter seconds.*\n \d+ F`),
  },
  {
    solver: "Clarabel",
    head: /^\s*iter\s+pcost\s+dcost\s+gap\s+pres/,
    opening: NUMBERED,
    row: pattern(String.raw`^ N\s E E E E E E E (?:-{6}|E) $`),
    read: ([
      iteration,
      objective,
      dualObjective,
      gap,
      primalResidual,
      dualResidual,
      ,
      mu,
      alpha,
    ]) => ({
      ...{ iteration, objective, dualObjective, gap, primalResidual, dualResidual, mu, alpha },
    }),
    verdicts: [
      [/status = .*(almost|approx)/i, "inaccurate"],
      [/status = solved/i, "solved"],
      [/status = primal ?infeasible/i, "primal_infeasible"],
      [/status = dual ?infeasible/i, "dual_infeasible"],
      [/status = (max|iteration limit|time limit)/i, "limit_reached"],
      [/Terminated with status/, "inaccurate"],
    ],
  },
  {
    ...SCS,
    head: /^\s*iter\s*\|\s*pri res\s*\|\s*dua res\s*\|\s*gap/,
    row: pattern(String.raw`^ N\| E E E E E E $`),
    read: ([iteration, primalResidual, dualResidual, gap, objective, , seconds]) => ({
      ...{ iteration, primalResidual, dualResidual, objective, seconds },
      gap: relative(gap, objective),
    }),
    objective: pattern(String.raw`objective = F`),
  },
  {
    // Before version 3.
    ...SCS,
    head: /^\s*Iter\s*\|\s*pri res\s*\|\s*dua res\s*\|\s*rel gap/,
    row: pattern(String.raw`^ N\| E E E E E E E $`),
    read: ([
      iteration,
      primalResidual,
      dualResidual,
      gap,
      objective,
      dualObjective,
      ,
      seconds,
    ]) => ({
      ...{ iteration, primalResidual, dualResidual, gap, objective, dualObjective, seconds },
    }),
  },
  {
    solver: "MOSEK",
    head: /^\s*ITE\s+PFEAS\s+DFEAS/,
    opening: NUMBERED,
    row: pattern(String.raw`^ N\s E E E E E E E (\d+\.\d\d) $`),
    read: ([
      iteration,
      primalResidual,
      dualResidual,
      ,
      ,
      objective,
      dualObjective,
      mu,
      seconds,
    ]) => ({
      ...{ iteration, primalResidual, dualResidual, objective, dualObjective, mu, seconds },
    }),
    verdicts: [
      [/Solution status\s*[:=]\s*OPTIMAL/, "solved"],
      [/Solution status\s*[:=]\s*PRIMAL_INFEASIBLE_CER/, "primal_infeasible"],
      [/Solution status\s*[:=]\s*DUAL_INFEASIBLE_CER/, "dual_infeasible"],
      [/Solution status\s*[:=]\s*\w*ILLPOSED/, "ill_posed"],
      [/Solution status\s*[:=]/, "inaccurate"],
    ],
    objective: pattern(String.raw`primal\. obj: E`),
    dualObjective: pattern(String.raw`dual\. obj: E`),
    seconds: pattern(String.raw`optimizer terminated\. time: F`),
  },
];
