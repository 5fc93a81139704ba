import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { hasReference, reference, scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

const [CORNER, LOVASZ] = ["corner", "lovasz"].map((name) => packagePath(`examples/${name}.dat-s`));
const read = (path) => readFileSync(path, "utf8");

test("compare runs each direction from one start, and writes every report", () => {
  const base = join(scratchFolder(), "out");
  const reports = ["json", "csv", "html", "pdf", "tex"].flatMap((format) => [
    "--report",
    `${base}.${format}`,
  ]);
  const { status, stdout } = conewalk("compare", CORNER, "--directions", "nt,aho", ...reports);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^NT +Solved +-2\.96937.*\nAHO +Solved +-2\.96937/m);

  const { formatVersion, problem, runs } = JSON.parse(read(`${base}.json`));
  const sha256 = createHash("sha256").update(readFileSync(CORNER)).digest("hex");
  expect([formatVersion, problem.name, problem.sha256]).toEqual([1, "corner.dat-s", sha256]);
  expect(runs[0].iterations[0].mu).toBe(runs[1].iterations[0].mu);
  const rows = read(`${base}.csv`).trimEnd().split("\r\n");
  expect(rows).toHaveLength(1 + runs[0].iterations.length + runs[1].iterations.length);
  for (const format of ["csv", "html", "tex"]) expect(read(`${base}.${format}`)).toContain(sha256);
  expect(read(`${base}.pdf`)).toMatch(/^%PDF-/);
  expect(read(`${base}.pdf`)).not.toContain("/Subtype /Image");
});

test.skipIf(process.platform === "win32")(
  "a report's command repeats its runs, whatever the file is called",
  () => {
    const cwd = scratchFolder();
    const name = "-it's $(a) name.dat-s";
    copyFileSync(CORNER, join(cwd, name));
    const flags = ["--no-presolve", "--tolerance", "1e-5", "--max-iterations", "40", "--json"];
    const first = JSON.parse(conewalk("compare", join(cwd, name), ...flags).stdout);
    const script = `conewalk() { "$NODE" "$CLI" "$@" --json; }; ${first.command}`;
    const env = { ...process.env, NODE: process.execPath, CLI };
    const second = JSON.parse(spawnSync("sh", ["-c", script], { cwd, env }).stdout);
    const gist = ({ runs }) => runs.map(({ options, objective }) => [options, objective]);
    expect(gist(second)).toEqual(gist(first));
  },
);

test.each([
  [["solve", CORNER, "--report", "out.docx"], ".json, .csv"],
  [["solve", CORNER, "--report", "missing/out.csv"], "no such file"],
  [["solve", "a.json", "--report", "a.json"], "overwritten"],
  [["compare", CORNER, "--directions", "hkm,xyz"], "Choose from"],
  [["solve", CORNER, LOVASZ, "--report", "out.csv"], "{name}"],
  [["solve", CORNER, CORNER, "--solution", "{name}.sol"], "clash"],
])("%j is refused before any work", (args, message) => {
  expect(conewalk(...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a batch goes on past a bad file, and ends with a summary and a profile", () => {
  const folder = scratchFolder();
  const [bad, summary, profile] = ["bad.dat-s", "all.csv", "profile.csv"].map((name) =>
    join(folder, name),
  );
  writeFileSync(bad, "2\n1\nthree\n");
  const outputs = [
    "--summary",
    summary,
    "--performance-profile",
    profile,
    "--solution",
    join(folder, "{name}.sol"),
  ];
  const { status, stdout, stderr } = conewalk("compare", CORNER, bad, LOVASZ, ...outputs);
  expect(status).toBe(2);
  expect(stderr).toContain(`${bad}:3:1: `);
  expect(stdout).toContain("Performance profile over 2 of 3 files");
  const statuses = read(summary)
    .trimEnd()
    .split("\r\n")
    .map((row) => row.split(",")[2]);
  expect(statuses).toEqual(["status", "solved", "solved", "error", "solved", "solved"]);
  expect(read(profile)).toMatch(/^factor,hkm,nt\r\n.*,1,1\r\n$/s);
  expect(existsSync(join(folder, "lovasz.sol"))).toBe(true);
});

test("a batch with --json prints one array, and exits as its worst run", () => {
  const { status, stdout } = conewalk("solve", CORNER, LOVASZ, "--max-iterations", "1", "--json");
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject(
    [CORNER, LOVASZ].map((file) => ({ file, results: [{ status: "limit_reached" }] })),
  );
});

test.skipIf(!hasReference)("a solve that no row shows is charged to no direction", () => {
  const args = [reference("sdplib/infp1.dat-s"), "--directions", "hkm", "--json"];
  const [{ timing }] = JSON.parse(conewalk("compare", ...args).stdout).runs;
  // Both are of one run, whose second opinion in more digits takes a hundred times as long.
  expect(timing.checks).toBeGreaterThan(timing.median);
});

test("a run is named by its input, its data, its options and its start", () => {
  const folder = scratchFolder();
  const [model, data, start] = ["m.lmi", "low.csv", "warm.sol"].map((name) => join(folder, name));
  writeFileSync(model, "variable x\nminimize(x)\nx >= readmatrix('low.csv')");
  const idWith = (low, ...flags) => {
    writeFileSync(data, low);
    conewalk("solve", model, "--max-iterations", "2", "--report", `${model}.json`, ...flags);
    return JSON.parse(read(`${model}.json`)).runs[0].id;
  };
  const first = idWith("3", "--solution", start);
  const others = [idWith("4"), idWith("3", "--direction", "nt"), idWith("3", "--initial", start)];
  expect([idWith("3"), new Set([first, ...others]).size]).toEqual([first, 4]);
});
