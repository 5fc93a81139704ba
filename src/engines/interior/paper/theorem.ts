import { dependentConstraints } from "../../../presolve/dependent-constraints.ts";
import type { Convention } from "../../../problem/convention.ts";
import {
  type FeasibilityKind,
  feasibilityKind,
  isHomogeneous,
} from "../../../problem/feasibility.ts";
import type { Options } from "../../../problem/options.ts";
import { Packing } from "../../../problem/point.ts";
import { largestMagnitude, type Problem } from "../../../problem/problem.ts";
import type { Hypothesis, Iteration, Theorem } from "../../../problem/result.ts";
import type { Plan } from "../plan.ts";
import type { Ending } from "../setup.ts";
import { strictComplementarity } from "./complementarity.ts";

type Finding = Omit<Hypothesis, "id" | "statement">;

/** A residual this small, relative to the matrix, is rounding or the end of a converging run. */
const FEASIBLE_START = 1e-12;
const CONVINCING_RECESSION = 1e-6;
const LONGEST_RECESSION = 10_000;

const OBSERVED = "It took over from long steps, so its rate is observed, and not proven.";
const WITHIN_BOUND: Finding = {
  status: "holds",
  evidence: "It does once a bound on the size is added, and the run is of that problem.",
};

/** Checks each hypothesis of Theorem 4.1 against a run. */
export function checkTheorem(
  end: Ending,
  { search, setup }: Plan,
  options: Options,
  convention: Convention,
  rows: Iteration[],
): Theorem {
  const { original } = end.setup.presolved;
  const kind = feasibilityKind(original);
  const { isBounded } = end.setup.presolved;
  const isFeasibility = { id: "feasibility", statement: "A feasibility problem" } as const;
  const isFromStart = { id: "start", statement: "Algorithm 4.1 from that start" } as const;
  if (end.setup.settings.method === "finish")
    return {
      status: "not_covered",
      hypotheses: [
        { ...isFeasibility, ...feasibility(original, kind) },
        {
          ...isFromStart,
          statement: "Algorithm 4.1 from a feasible start",
          status: "fails",
          evidence: OBSERVED,
        },
      ],
    };
  const start = end.history[0];
  const startsFeasible =
    (search?.recession ? isBounded : search?.start !== undefined) ||
    (kind === "C = 0" && start.dualResidual <= FEASIBLE_START * start.traceY) ||
    (kind === "b = 0" && start.primalResidual <= FEASIBLE_START * start.traceX);

  const hypotheses: Hypothesis[] = [
    { ...isFeasibility, ...feasibility(original, kind) },
    {
      id: "2.1a",
      statement: "Assumption 2.1(a), a strictly feasible start exists",
      ...((isBounded ? WITHIN_BOUND : undefined) ??
        (kind === "C = 0" ? looseDiagonal(original) : undefined) ??
        (startsFeasible
          ? { status: "holds", evidence: "The run's start is one." }
          : interior(search, kind, convention))),
    },
    {
      id: "2.1b",
      statement: "Assumption 2.1(b), independent constraints",
      ...independence(original),
    },
    { id: "4.1", statement: "Assumption 4.1, strict complementarity", ...complementarity(end) },
    {
      ...isFromStart,
      ...(strayStep(rows) ?? algorithm(startsFeasible, { ...options, method: setup.method.name })),
    },
  ];
  const has = (status: Hypothesis["status"]) => hypotheses.some((h) => h.status === status);
  return {
    status: has("fails") ? "not_covered" : has("undecided") ? "undecided" : "covered",
    hypotheses,
  };
}

function feasibility(problem: Problem, kind: FeasibilityKind | undefined): Finding {
  if (kind === "C = 0") return { status: "holds", evidence: "C = 0." };
  if (kind === "b = 0")
    return { status: "holds", evidence: "b = 0: an LMI, run in the mirrored form." };
  return {
    status: "fails",
    evidence: isHomogeneous(problem)
      ? "Both b and C are zero, a case that the paper leaves out."
      : "Neither b nor C is zero, and the theorem does not cover optimisation problems.",
  };
}

/** The plainest direction of recession, which presolve hides when it drops an empty row. */
function looseDiagonal({ blocks, entries }: Problem): Finding | undefined {
  const packing = new Packing(blocks);
  const loose = packing.identity(1);
  entries.block.forEach(
    (block, e) => (loose[packing.index(block, entries.row[e], entries.column[e])] = 0),
  );
  if (!loose.some((value) => value > 0)) return undefined;
  return {
    status: "fails",
    evidence:
      "A diagonal entry is in no constraint, so the feasible set, unless empty, is unbounded.",
    ...(loose.length <= LONGEST_RECESSION && { recession: Array.from(loose) }),
  };
}

function interior(
  search: Plan["search"],
  kind: FeasibilityKind | undefined,
  convention: Convention,
): Finding {
  if (!search?.recession) return { status: "undecided", evidence: "No such start was sought." };
  const { point, residual } = search.recession;
  if (!(residual <= CONVINCING_RECESSION))
    return {
      status: "undecided",
      evidence: "The auxiliary run found neither a start nor a direction of recession.",
    };

  const restored = search.presolved.restore(point, {
    kind: "solution",
    tolerance: CONVINCING_RECESSION,
  });
  const values =
    kind === "C = 0"
      ? restored.X
      : restored.y.map((y) => y * (convention.primal === "y" ? convention.sign : 1));
  const size = largestMagnitude(values);
  return {
    status: "fails",
    evidence: `There is a direction of recession, to within ${residual.toExponential(0)}: the feasible set, unless empty, is unbounded.`,
    ...(values.length <= LONGEST_RECESSION && {
      recession: Array.from(values, (value) => value / size),
    }),
  };
}

function independence(problem: Problem): Finding {
  const dependencies = dependentConstraints(problem);
  if (dependencies.length === 0)
    return { status: "holds", evidence: "No constraint is a combination of the others." };
  const sentences = dependencies.slice(0, 10).map(({ index, indices }) => {
    const others = indices.map((i) => i + 1);
    const list = others.slice(0, 10).join(", ") + (others.length > 10 ? " and others" : "");
    return `Constraint ${index + 1} ${others.length > 0 ? `is a combination of ${list}` : "is empty"}.`;
  });
  if (dependencies.length > 10) sentences.push(`${dependencies.length - 10} more are dependent.`);
  return { status: "fails", evidence: sentences.join(" ") };
}

function complementarity(end: Ending): Finding {
  if (!end.answer.holds)
    return { status: "undecided", evidence: "The run did not reach a solution." };
  if (end.answer.kind !== "solution")
    return { status: "fails", evidence: "The problem has no solution." };
  return strictComplementarity(end);
}

/** Only a rule of the user's own can leave (33). Where α₁ > α₂, as AHO allows, α₂ is the paper's step. */
function strayStep(rows: Iteration[]): Finding | undefined {
  const k = rows.findIndex(({ sigma, shortfall, shortfall1, shortfall2 }) => {
    const [taken, ends] = [Number(shortfall), [Number(shortfall1), Number(shortfall2)]];
    return sigma !== undefined && (sigma > 0 || taken < ends[1] || taken > Math.max(...ends));
  });
  if (k < 0) return undefined;
  const what = rows[k].sigma ? "a predictor with σ > 0" : "a step outside [α₁, α₂]";
  return { status: "fails", evidence: `In iteration ${k}, the rule chose ${what}.` };
}

function algorithm(startsFeasible: boolean, { method, direction, correctors }: Options): Finding {
  if (method !== "superlinear") return { status: "fails", evidence: `The method was ${method}.` };
  if (!startsFeasible)
    return { status: "fails", evidence: "The run did not start from a feasible point." };
  if (direction === "aho")
    return {
      status: "fails",
      evidence: "The theorem is about the HKM, dual HKM and NT directions.",
    };
  if (correctors > 1)
    return {
      status: "fails",
      evidence: "The theorem is about one corrector step in each iteration.",
    };
  return {
    status: "holds",
    evidence: `The start is feasible and in N(β₁, μ₀), and the direction is ${direction}.`,
  };
}
