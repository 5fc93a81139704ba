import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { pairFromArrays } from "../../src/library/arrays.ts";
import { observeConvergence } from "../../src/engines/interior/paper/convergence.ts";
import { fixture } from "../support/paths.ts";
import { fileOf, findings, generated, givenStart, openPaper, superlinear } from "./support.ts";

const entries = (...list) => ({ entries: list });
const ofOrder = (order, C, A, b) => fileOf(pairFromArrays({ order, C, A, b }));
const hypothesis = (result, id) => result.theorem.hypotheses.find((h) => h.id === id);

describe.each([true, false])("with presolve %s", (presolve) => {
  test.each(["interior", "face", "point", "lmi"])("the theorem covers %s", async (name) => {
    expect((await superlinear(await openPaper(name), { presolve })).theorem.status).toBe("covered");
  });

  test("a row in no constraint fails Assumption 2.1(a)", async () => {
    const result = await superlinear(ofOrder(2, null, [entries([0, 0, 1])], [1]), { presolve });
    expect(hypothesis(result, "2.1a")).toMatchObject({ status: "fails", recession: [0, 0, 1] });
  });

  test("an unbounded set of X fails Assumption 2.1(a), and is still solved", async () => {
    // (1, −1) X (1, −1)ᵀ = 1 leaves X free to grow by multiples of the matrix of ones.
    const file = ofOrder(2, null, [entries([0, 0, 1], [0, 1, -1], [1, 1, 1])], [1]);
    const result = await superlinear(file, { presolve });
    expect(result).toMatchObject({
      status: "solved",
      start: "default",
      auxiliary: { found: false },
    });
    const { status, recession } = hypothesis(result, "2.1a");
    expect([status, result.theorem.status]).toEqual(["fails", "not_covered"]);
    expect(recession).toEqual([1, 1, 1].map((value) => expect.closeTo(value, 4)));
  });

  test("an unbounded LMI fails Assumption 2.1(a), with the direction in y", async () => {
    // [1 + y₀, y₁; y₁, 1] ⪰ 0
    const file = ofOrder(
      2,
      entries([0, 0, 1], [1, 1, 1]),
      [entries([0, 0, -1]), entries([0, 1, -1])],
      [0, 0],
    );
    const result = await superlinear(file, { presolve });
    expect(result.status).toBe("solved");
    const { status, recession } = hypothesis(result, "2.1a");
    expect(status).toBe("fails");
    expect(recession).toEqual([1, expect.closeTo(0, 4)]);
  });

  test("dependent constraints are named", async () => {
    const A = [
      entries([0, 0, 1]),
      entries([0, 1, 1]),
      entries([1, 1, 1]),
      entries([0, 0, 2], [1, 1, 1]),
    ];
    const result = await superlinear(ofOrder(2, null, A, [1, 0.5, 1, 3]), { presolve });
    expect(result.status).toBe("solved");
    expect(hypothesis(result, "2.1b").status).toBe("fails");
    expect(hypothesis(result, "2.1b").evidence.match(/\d/g).sort()).toEqual(["1", "3", "4"]);
  });

  test.each(["C", "b"])(
    "the ranks tell whether complementarity is strict, with %s = 0",
    async (zero) => {
      for (let seed = 1; seed <= 8; seed++)
        for (const kind of ["interior", "face", "point", "no-strict-complementarity"]) {
          const result = await superlinear(generated({ kind, zero, seed, order: 4 + seed }), {
            presolve,
          });
          expect([result.status, findings(result)["4.1"]], `${kind} ${seed}`).toEqual([
            "solved",
            kind === "no-strict-complementarity" ? "fails" : "holds",
          ]);
        }
    },
  );
});

test("a problem with an objective is solved, but not covered", async () => {
  const file = ofOrder(
    2,
    [
      [2, 1],
      [1, 2],
    ],
    [entries([0, 0, 1], [1, 1, 1])],
    [1],
  );
  const result = await superlinear(file);
  expect(result.objective).toBeCloseTo(1, 6);
  expect(findings(result)).toMatchObject({ feasibility: "fails", "2.1b": "holds", "4.1": "holds" });
});

test.each([
  { start: "default" },
  { direction: "aho" },
  { correctors: 2 },
  { method: "mehrotra", start: "feasible" },
])("a run with %j is outside the theorem", async (options) => {
  const result = await superlinear(await openPaper("face"), options);
  expect([result.status, findings(result).start, result.theorem.status]).toEqual([
    "solved",
    "fails",
    "not_covered",
  ]);
});

test("a run that is cut short leaves complementarity undecided", async () => {
  const result = await superlinear(await openPaper("face"), { maxIterations: 2 });
  expect([findings(result)["4.1"], result.theorem.status]).toEqual(["undecided", "undecided"]);
});

describe("the observed order", () => {
  const rowsWith = (ratios) => [null, ...ratios].map((muRatio) => ({ muRatio }));
  const expected = JSON.parse(readFileSync(fixture("paper/expected.json"), "utf8"));

  test("is q when μₖ₊₁ = c μₖ^q", () => {
    const ratios = [0, 1, 2, 3].map((k) => 0.01 ** (1.5 ** k));
    expect(observeConvergence(rowsWith(ratios))).toMatchObject({
      superlinear: true,
      order: expect.closeTo(1.5, 9),
    });
  });

  test.each([
    [[0.1, 7e-4, 7e-4]],
    [[1e-2, 1e-3, 7e-4]],
    [[2e-4, 7e-4, 2e-4]],
    [[0.5, 0.4, 0.3]],
    [[1e-9]],
  ])("is not superlinear for the ratios %j", (ratios) =>
    expect(observeConvergence(rowsWith(ratios)).superlinear).toBe(false),
  );

  test.each([
    ["face", "dual-hkm"],
    ["face", "nt"],
    ["point", "hkm"],
    ["point", "nt"],
    ["lmi", "hkm"],
    ["lmi", "nt"],
  ])(
    "tells the plateau of the longest step from the drop, on %s with %s",
    async (name, direction) => {
      const file = await openPaper(name);
      const solved = (step) =>
        superlinear(
          file,
          { direction, step, tolerance: 1e-30 },
          { initial: givenStart(name, file) },
        );
      const reference = expected[name].runs.find(
        (run) => run.direction === direction && run.step === "longest",
      );
      expect(reference.iterations.at(-1).muRatio).toBeGreaterThan(1e-5);
      expect((await solved("longest")).convergence.superlinear).toBe(false);
      expect((await solved("auto")).convergence).toMatchObject({
        superlinear: true,
        order: expect.closeTo(1.5, 0),
      });
    },
  );
});
