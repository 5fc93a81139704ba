import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLog } from "../../src/formats/logs/read.ts";
import { packagePath } from "../../src/package-root.ts";
import { iterationFigure } from "../../src/report/figures/iteration-figures.ts";
import { parseReport } from "../../src/report/read.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const textOf = (name) => readFileSync(fixture("logs", `${name}.log`), "utf8");
const read = (text) => readLog("x.log", Buffer.from(text));
const [THETA, EIGEN] = [3 + Math.sqrt(5), 3 - Math.sqrt(3)];

/** With the number of the last iteration, and one row as it stands in the file. */
const LOGS = [
  ["csdp-lovasz", "CSDP", "solved", THETA, 17, { iteration: 2, alpha: 0.969, objective: 2.8266354, dualObjective: 48.217677 }],
  ["sdpa-lovasz", "SDPA", "inaccurate", THETA, 16, { iteration: 1, alpha: 0.89, mu: 1600, primalResidual: 0, dualResidual: 0.11, objective: 141, dualObjective: 161 }],
  ["sdpt3-lovasz", "SDPT3", "solved", -THETA, 15, { iteration: 0, primalResidual: 80, dualResidual: 4.3, gap: 2700 / 161, objective: -160, dualObjective: 0, seconds: 0 }],
  ["sdpt3hsd-lovasz", "SDPT3", "solved", -THETA, 19, { iteration: 0, primalResidual: 7.5, dualResidual: 8.7, gap: 16 / 17, objective: -8, seconds: 0, kappa: 16, tau: 1 }],
  ["sedumi-lovasz", "SeDuMi", "solved", -THETA, 17, { iteration: 1, dualObjective: -11.4, mu: 1.05, muRatio: 0.0946 }],
  ["clarabel-eigen", "Clarabel", "solved", EIGEN, 5, { iteration: 1, objective: 1.491, dualObjective: 1.4851, gap: 3.96e-3, primalResidual: 0.0399, dualResidual: 0.0434, mu: 0.26, alpha: 0.902 }],
  ["scs-eigen", "SCS", "solved", EIGEN, 50, { iteration: 0, primalResidual: 17, dualResidual: 4.23, gap: 93.9 / 82.8, objective: -40.9, seconds: 0.0115 }],
  ["mosek-layout", "MOSEK", "solved", EIGEN, 2, { iteration: 1, primalResidual: 2e-3, dualResidual: 1e-3, objective: 1.3, dualObjective: 1.2, mu: 1e-3, seconds: 0.02 }],
]; // prettier-ignore

test.each(LOGS)("%s is read, however it was saved", (name, solver, status, optimum, last, row) => {
  const text = textOf(name);
  const [solve, ...others] = read(text);
  expect([solve.solver, solve.status, solve.rows.at(-1).iteration, others]).toEqual([solver, status, last, []]); // prettier-ignore
  expect(solve.objective).toBeCloseTo(optimum, 3);
  expect(solve.rows[row.iteration]).toEqual(row);
  expect(read(text.replaceAll("\n", "\r\n"))).toEqual([solve]);
  expect(read(Buffer.from(`\ufeff${text}`, "utf16le"))).toEqual([solve]);
  expect(read(text + text)).toEqual([solve, solve]);
});

test.each(LOGS)("%s may be cut off anywhere, and then has only rows that it had", (name) => {
  const text = textOf(name);
  const [whole] = read(text);
  let count = 0;
  for (
    let length = text.search(/^ *(Iter: +)?(1|50)\b *[|:\d+A]/m);
    length < text.length;
    length += 13
  ) {
    const [{ rows, status }] = read(text.slice(0, length));
    expect(whole.rows.slice(0, rows.length)).toMatchObject(rows);
    expect(rows.length).toBeGreaterThanOrEqual(count);
    if (rows.length < whole.rows.length) expect(status).toBeUndefined();
    count = rows.length;
  }
});

test.each([
  ...["csdp", "sdpt3", "sdpt3hsd", "sedumi", "clarabel", "scs"].map((name) => [
    name,
    "primal_infeasible",
  ]),
  ["sdpa", "dual_infeasible"],
])("%s's verdict on an empty set is %s, in its own terms", (name, status) => {
  expect(read(textOf(`${name}-empty`))[0].status).toBe(status);
});

test("anything else is refused with its line", () => {
  const lines = textOf("csdp-lovasz").split("\n");
  const changed = (change) => () => read(change.join("\n"));
  expect(changed(lines.with(4, lines[4].replace("e+00", "x")))).toThrow(
    "x.log:5:1: this is not a whole row of CSDP's",
  );
  expect(changed(lines.toSpliced(4, 1))).toThrow("x.log:5:1: expected iteration 3, but found 4");
  expect(changed(lines.toSpliced(4, 0, "Dear all,"))).toThrow(
    "x.log:5:1: this is not part of CSDP's table",
  );
  expect(
    changed(lines.toSpliced(4, 0, "Stuck at edge of dual feasibility."))()[0].rows,
  ).toHaveLength(18);
  expect(() => read("1\n1\n2\n")).toThrow(
    /x.log:1:1: .*CSDP, SDPA, SDPT3, SeDuMi, Clarabel, SCS or MOSEK/,
  );
  expect(() => read(textOf("mosek-layout").slice(0, 130))).toThrow(
    "x.log:2:1: the log ends before",
  );
});

test("--log adds runs that are marked, charted, and never ranked on time", () => {
  const at = (
    (folder) => (name) =>
      join(folder, name)
  )(scratchFolder());
  const logs = ["csdp-lovasz", "scs-eigen", "sedumi-lovasz"].flatMap((name) => [
    "--log",
    fixture("logs", `${name}.log`),
  ]);
  const reports = ["json", "csv", "html", "tex", "pdf"].flatMap((ending) => [
    "--report",
    at(`r.${ending}`),
  ]);
  const { status, stdout } = conewalk(
    "compare",
    packagePath("examples/lovasz.dat-s"),
    ...logs,
    ...reports,
  );
  expect(status).toBe(0);
  expect(stdout).toContain("imported runs are not ranked on time");
  expect(stdout).not.toMatch(/imported\)[^;]* won on time|as fast as \w+ \(imported/);
  const { runs, command } = parseReport("r", readFileSync(at("r.json"), "utf8"));
  expect(runs.map(({ solver }) => solver)).toEqual([undefined, undefined, "CSDP", "SCS", "SeDuMi"]);
  expect(runs[2]).toMatchObject({ imported: true, label: "CSDP (imported)", seconds: null });
  expect(runs[2]).not.toHaveProperty("direction");
  expect(command).toContain("--log csdp-lovasz.log");
  const lines = (name) => iterationFigure(name, runs, "iteration").lines.slice(2);
  expect(lines("mu").map(({ label }) => label)).toEqual(["SeDuMi (imported)"]);
  expect(lines("gap").map(({ points }) => points.at(-1)[0])).toEqual([17, 50]);
  for (const ending of ["csv", "html", "tex"])
    expect(readFileSync(at(`r.${ending}`), "utf8")).not.toMatch(/undefined|Infinity|\bNaN/);
});

const PUBLIC = process.env.CONEWALK_PUBLIC_LOGS ?? "";

test.skipIf(!existsSync(PUBLIC))(
  "other people's logs are read, each as the solver that its name begins with",
  () => {
    const names = readdirSync(PUBLIC);
    expect(names).not.toEqual([]);
    for (const name of names)
      for (const { solver, rows } of readLog(name, readFileSync(join(PUBLIC, name))))
        expect([solver.toLowerCase(), rows.length > 0], name).toEqual([name.split("-")[0], true]);
  },
);

test("MOSEK's verdict is read as its callers print it too", () => {
  const [run] = read(textOf("mosek-layout").replace("Solution status :", "Solution status ="));
  expect(run.status).toBe("solved");
});
