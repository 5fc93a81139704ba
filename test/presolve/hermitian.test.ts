import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { viewSolution } from "../../app/backend/worker/solution-view.ts";
import { Posing } from "../../src/conic/pose.ts";
import { programOf } from "../../src/conic/program.ts";
import { IN_DOUBLES } from "../../src/conic/arithmetic.ts";
import { lift, recover } from "../../src/conic/recover.ts";
import { blockVariables } from "../../src/formats/mat/solution.ts";
import { recogniseHermitianBlocks } from "../../src/presolve/real-forms.ts";
import { PAPER_CONVENTION, SDPA_CONVENTION } from "../../src/problem/convention.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { withRealForms } from "../../src/problem/real-form.ts";
import { score } from "../../src/verify/dimacs.ts";
import {
  complexNumbers,
  feasibleAtIdentity,
  hermitian,
  hermitianProblem,
  identity,
  outer,
} from "../support/hermitian.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { solveProblem } from "../support/problems.ts";
import { conewalk } from "../support/run.ts";

const range = (length, make) => Array.from({ length }, (_, k) => make(k));
const unit = (k) => (i, j) => [Number(i === k && j === k), 0];
const notes = ({ presolve }) => presolve.join(" ");

/** Minimise ⟨C, X⟩ with trace X = 1, for a cycle whose edges turn the phase by 0.3. */
function twistedCycle(n) {
  const C = (i, j) =>
    j === i + 1
      ? [Math.cos(0.3), Math.sin(0.3)]
      : j - i === n - 1
        ? [Math.cos(0.3), -Math.sin(0.3)]
        : [0, 0];
  const least = Math.min(...range(n, (k) => 2 * Math.cos(0.3 + (2 * Math.PI * k) / n)));
  return { problem: hermitianProblem([hermitian(n)], [[C], [identity]], [1]), least };
}

describe("a Hermitian block", () => {
  test.each([
    [{}, 6],
    [{ direction: "nt" }, 6],
    [{ direction: "aho" }, 6],
    [{ presolve: false }, 6],
    [{ method: "superlinear" }, 6],
    [{ method: "superlinear", form: "sdlcp" }, 6],
    [{ tolerance: 1e-24 }, 14],
  ])("gives its least eigenvalue with %o", async (options, digits) => {
    const { problem, least } = twistedCycle(7);
    const { result } = await solveProblem(problem, options);
    expect(result).toMatchObject({ status: "solved", objective: expect.closeTo(least, digits) });
    expect(/real form/.test(notes(result))).toBe(options.method === "superlinear");
  });

  test("is shown and saved as the complex matrix", async () => {
    // The least eigenvalue of this C is that of (1, i, 0) / √2.
    const C = (i, j) => [0, Number(i === 0 && j === 1)];
    const problem = hermitianProblem([hermitian(3)], [[C], [identity]], [1]);
    const { point } = await solveProblem(problem);
    const [half, zero] = [(sign) => expect.closeTo(sign / 2, 6), expect.closeTo(0, 6)];
    const [view] = viewSolution(problem.blocks, point).blocks;
    expect(view).toMatchObject({ kind: "hermitian", rank: { X: 1, Y: 2 } });
    expect(view.imaginary.X.slice(0, 2)).toEqual([
      [0, half(-1), zero],
      [half(1), 0, zero],
    ]);
    const [X] = blockVariables({ problem, convention: PAPER_CONVENTION }, point).X.cells;
    expect([X.real[0], X.imaginary[1], X.imaginary[3]]).toEqual([half(1), half(1), half(-1)]);
  });

  test("has its optimum proven", async () => {
    const { problem, least } = twistedCycle(5);
    const { lower, upper } = (await solveProblem(problem, { verify: true })).result.proof;
    expect([lower < least, least < upper, upper - lower < 1e-5]).toEqual([true, true, true]);
  });

  test("is infeasible where only its imaginary part makes it so", async () => {
    const imaginary = (i, j) => [0, Number(i === 0 && j === 2)];
    const problem = hermitianProblem(
      [hermitian(3)],
      [[identity], [identity], [imaginary]],
      [1, 1.01],
    );
    expect((await solveProblem(problem)).result.status).toBe("primal_infeasible");
    problem.b[1] = 0.99;
    expect((await solveProblem(problem)).result.status).toBe("solved");
  });

  const { matrix, vector } = complexNumbers(3);
  const block = hermitian(6);
  const withTrace = (C, ...zeros) =>
    hermitianProblem(
      [block],
      [[C], [identity], ...zeros.map((A) => [A])],
      [1, ...zeros.map(() => 0)],
    );
  const sparseCycle = twistedCycle(150).problem;
  test.each([
    [/Split 1 block/, withTrace(matrix(6, (i, j) => i % 2 === j % 2))],
    [/Removed 1 row/, withTrace(matrix(6), unit(2))],
    [/Changed the basis/, withTrace(matrix(6), outer(vector(6)))],
    [/cliques/, sparseCycle],
    [
      /zero diagonal/,
      hermitianProblem(
        [block],
        [
          [identity].map((I) => (i, j) => (i === 2 ? [0, 0] : I(i, j))),
          ...range(14, () => [matrix(6, (i, j) => i !== 2 || j !== 2)]),
        ],
        range(14, (k) => k / 9),
      ),
    ],
  ])("is reduced as its real form is: %s", async (note, problem) => {
    const [own, real] = [
      await solveProblem(problem),
      await solveProblem(withRealForms(problem), { presolve: false }),
    ];
    expect(notes(own.result)).toMatch(note);
    expect(own.result).toMatchObject({
      status: "solved",
      objective: expect.closeTo(real.result.objective, 3),
    });
  });

  test("loses a row that the equalities make a complex multiple of another", async () => {
    // y holds the entries of Y, and the equalities say that Y (1, i, 0, 0) = 0.
    const places = range(16, (k) => [k >> 2, k & 3]);
    const basis = places.map(([p, q]) => (i, j) => [
      -Number(p <= q && i === p && j === q),
      -Number(p > q && i === q && j === p),
    ]);
    const entry = (A, i, j) => (i <= j ? A(i, j) : [A(j, i)[0], -A(j, i)[1]]);
    const image = (A, row) => {
      const [[a, b], [c, d]] = [entry(A, row >> 1, 0), entry(A, row >> 1, 1)];
      return row % 2 ? b + c : a - d;
    };
    const trace = (A) => range(4, (i) => A(i, i)[0]).reduce((sum, value) => sum + value);
    const equalities = (A) => (row) => [row < 8 ? image(A, row) : trace(A), 0];
    const matrices = [
      [null, (row) => [-Number(row === 8), 0]],
      ...basis.map((A) => [A, equalities(A)]),
    ];
    const problem = hermitianProblem(
      [hermitian(4), { kind: "free", order: 9 }],
      matrices,
      places.map(([i, j]) => Number(i === 0 && j === 0)),
    );
    const { result } = await solveProblem(problem);
    expect(notes(result)).toMatch(/Dropped 1 row that the equalities/);
    expect(result).toMatchObject({ status: "solved", objective: expect.closeTo(0.5, 6) });
  });
});

describe("a real form", () => {
  const { matrix } = complexNumbers(5);
  const problem = feasibleAtIdentity(
    [hermitian(4), hermitian(3)],
    [[identity, identity], ...range(5, () => [matrix(4), matrix(3)])],
  );
  const real = withRealForms(problem);

  test("is recognised, and its answer is given in real blocks", async () => {
    expect(recogniseHermitianBlocks(real).problem).toMatchObject(problem);
    const { result, point } = await solveProblem(real);
    expect(notes(result)).toMatch(/Recognised 2 blocks as Hermitian/);
    expect(score(real, point).worst).toBeLessThan(1e-7);
  });

  test("is not one if any one number differs, even beyond double precision", () => {
    const { value, block } = real.entries;
    value.forEach((_, e) => {
      const changed = (factor) => value.map((own, k) => (k === e ? factor * own : own));
      const longer = (k) => Decimal.of(value[k]).plus(new Decimal(BigInt(k === e), -40));
      for (const other of [
        { entries: { ...real.entries, value: changed(1 + Number.EPSILON) } },
        { entries: { ...real.entries, value: changed(-1) } },
        {
          entries: Object.fromEntries(
            Object.entries(real.entries).map(([key, all]) => [key, all.filter((_, k) => k !== e)]),
          ),
        },
        ...(e % 20 ? [] : [{ exact: { value: longer } }]),
      ])
        expect(recogniseHermitianBlocks({ ...real, ...other }).problem.blocks[block[e]].kind).toBe(
          "semidefinite",
        );
    });
  });

  test.each([PAPER_CONVENTION, SDPA_CONVENTION])(
    "is recognised in a program's cones, for $primal",
    async (convention) => {
      const program = programOf(real, convention);
      const [own, plain] = ["always", "never"].map(
        (recognises) => new Posing("", program, { recognises }),
      );
      expect(own.problem.blocks).toEqual(problem.blocks);
      const found = recover(
        own,
        (await solveProblem(own.problem)).point,
        { isRay: false, inCones: true },
        IN_DOUBLES,
      );
      for (const posing of [own, plain]) {
        const [X, y, Y] = Object.values(lift(posing, found, IN_DOUBLES, "slack")).map((part) =>
          Float64Array.from(part),
        );
        expect(score(posing.problem, { X, y, Y }).worst).toBeLessThan(2e-7);
      }
    },
  );

  // A free Hermitian matrix of order 15 with a unit diagonal, and a checkpoint of version 1.
  const [path, checkpoint] = ["real-form.cbf", "real-form.checkpoint"].map((name) =>
    fixture("checkpoint-v1", name),
  );
  test("is posed on its cheaper side, but for a checkpoint that had it real", () => {
    const [copy, report] = ["run.checkpoint", "report.json"].map((name) =>
      join(scratchFolder(), name),
    );
    copyFileSync(checkpoint, copy);
    const [fresh, resumed] = [[], ["--checkpoint", copy]].map((flags) => {
      conewalk("solve", path, "--report", report, ...flags);
      return JSON.parse(readFileSync(report, "utf8"));
    });
    expect(fresh.problem).toMatchObject({ constraints: 15, blocks: [hermitian(15)] });
    expect(resumed.runs[0].iterations[4].event).toMatch(/resumed/);
    expect(resumed.runs[0].objective).toBeCloseTo(fresh.runs[0].objective, 5);
  });
});
