import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixture, scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";
import { planted, pointText, problemText } from "./planted.ts";
import { add, atMost, q } from "./rational.ts";

const data = planted(1);

/** Checks the planted optimum, with its first y moved out of the cone by `error`. */
function checkMoved(error, ...flags) {
  const [problem, solution] = ["p.dat-s", "p.sol"].map((name) => join(scratchFolder(), name));
  writeFileSync(problem, problemText(data));
  writeFileSync(solution, pointText(data, data.X, [add(data.y[0], q(error)), ...data.y.slice(1)]));
  return conewalk("check", problem, solution, ...flags);
}

test("every digit of a long solution counts", () => {
  const passed = checkMoved("1e-30", "--tolerance", "1e-28", "--no-solve", "--json");
  const { status, dimacs, proof } = JSON.parse(passed.stdout);
  expect([passed.status, status, proof.solutionStrictlyFeasible]).toEqual([0, "solved", null]);
  expect(proof.statements[0]).toMatch(/at most .*, by the given point, corrected/);
  expect(dimacs[3]).toBeGreaterThan(1e-32);
  expect(checkMoved("1e-30", "--tolerance", "1e-35", "--no-solve").status).toBe(3);
});

test("a wrong point fails, and further solves still bound the optimum", () => {
  const { status, stdout } = checkMoved("0.01");
  expect(status).toBe(3);
  expect(stdout).toContain("objective is not the optimum");
  expect(stdout).toContain("Not proven: that the given solution itself");
  const [, upper] = /at most (\S+), by a point from a further solve/.exec(stdout);
  expect(atMost(data.optimum, q(upper))).toBe(true);
});

test.each([
  ["lyapunov-unstable-tiny-margin", "primal_infeasible", "primalInfeasible"],
  ["dependent-inconsistent", "dual_infeasible", "dualInfeasible"],
])("the certificate of %s is recognised", (name, status, key) => {
  const [problem, solution] = [fixture("hard", `${name}.dat-s`), join(scratchFolder(), "ray.sol")];
  conewalk("solve", problem, "--solution", solution);
  const checked = conewalk("check", problem, solution, "--json");
  expect(checked.status).toBe(0);
  expect(JSON.parse(checked.stdout)).toMatchObject({ status, proof: { [key]: true } });
});

test("a damaged solution is an input error with its place", () => {
  const solution = join(scratchFolder(), "bad.sol");
  writeFileSync(solution, "oops\n");
  const { status, stderr } = conewalk("check", fixture("hard", "huge-optimum.dat-s"), solution);
  expect([status, stderr]).toEqual([2, expect.stringContaining("bad.sol:1:1: ")]);
});
