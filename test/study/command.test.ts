import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

function studyOf(content) {
  const folder = scratchFolder();
  const at = (name) => join(folder, name);
  copyFileSync(packagePath("examples/corner.dat-s"), at("corner.dat-s"));
  writeFileSync(at("s.json"), JSON.stringify({ formatVersion: 1, ...content }));
  const run = (...flags) => conewalk("study", at("s.json"), ...flags);
  return { at, run, read: (name) => readFileSync(at(name), "utf8") };
}

const family = (kind, to) => ({ generate: { kind, order: 6 }, seeds: { from: 1, to } });
const untimed = (report) => JSON.stringify(report, (key, value) => (key === "seconds" ? 0 : value));

test("a study shows the paper's claim, and every format says how to make it again", () => {
  const { at, run, read } = studyOf({
    title: "A <b> & 100% claim",
    problems: [family("face", 3), family("no-strict-complementarity", 1)],
    options: { method: "superlinear", tolerance: 1e-30 },
    vary: { direction: ["nt"], step: ["safe", "longest"] },
  });
  const made = run("--report", at("r.json"), "--report", at("r.csv"));
  expect(made.status).toBe(0);
  expect(made.stdout).toMatch(/Covered, yet not superlinear: 3 runs \(NT, longest step\).*edge/);
  const [head, ...rows] = read("r.csv").trim().split("\r\n").map((line) => line.split(",")); // prettier-ignore
  expect(head.slice(0, 8).join()).toBe(
    "problem,seed,direction,step,status,iterations,seconds,order",
  );
  expect(rows.map((row) => Math.round(4 * row[7]) / 4)).toEqual([1.5, 1, 1.5, 1, 1.5, 1, 1, 1]);

  // The recipe in the report gives the very file, and that gives the very run.
  const report = JSON.parse(read("r.json"));
  const [recipe] = /generate FILE[^,]*/.exec(rows[2].join());
  conewalk(...recipe.split(" ").with(1, at("again.dat-s")));
  const sha256 = createHash("sha256").update(read("again.dat-s")).digest("hex");
  expect(report.problems[1].record.sha256).toBe(sha256);
  expect(read("again.dat-s").split("\n")[0]).toBe(`* conewalk ${recipe}`);
  const flags = "--method superlinear --tolerance 1e-30 --direction nt --step safe --json";
  const alone = JSON.parse(conewalk("solve", at("again.dat-s"), ...flags.split(" ")).stdout);
  expect(untimed(report.runs[2].iterations)).toBe(untimed(alone.iterations));

  const formats = ["html", "tex", "csv", "pdf"].map((ending) => at(`later.${ending}`));
  expect(conewalk("report", at("r.json"), ...formats, "--figures", at("f")).status).toBe(0);
  expect(read("later.csv")).toBe(read("r.csv"));
  expect(read("later.html")).toContain("A &#60;b&#62; &#38; 100% claim");
  expect(readdirSync(at("f"))).toHaveLength(4 * 8);
  expect(read("f/order-by-direction-1.pdf")).toMatch(/^%PDF/);
  const figures = ["svg", "tex"].map((ending) => `f/order-by-direction-1.${ending}`);
  for (const name of ["later.html", "later.tex", "later.csv", ...figures])
    for (const fact of [sha256, report.build, "seed 2", "formatVersion"])
      expect(read(name), name).toContain(fact);
  expect(report.build).toMatch(/^[\da-f]{10}$/);

  const again = conewalk("study", at("r.json"), "--json", "--jobs", "1");
  expect(untimed(JSON.parse(again.stdout))).toBe(untimed(report));
});

test("a killed study loses no finished run, and makes only the others", async () => {
  const { at, run, read } = studyOf({
    problems: [family("face", 60)],
    vary: { direction: ["hkm", "nt"] },
  });
  const child = spawn(process.execPath, [CLI, "study", at("s.json")]);
  await once(child.stderr, "data");
  child.kill("SIGKILL");
  await once(child, "close");
  const kept = read("s.runs.jsonl").split("\n").slice(1).map((line) => JSON.parse(line)[1].end).filter(Boolean); // prettier-ignore
  expect(kept.length).toBeGreaterThanOrEqual(12);
  expect(kept.length).toBeLessThan(120);
  appendFileSync(at("s.runs.jsonl"), '\n["cut", {"sho');

  const resumed = run("--json");
  expect(resumed.stderr).toContain(`${kept.length} of 120 runs are in`);
  const { runs } = JSON.parse(resumed.stdout);
  expect(runs.map(({ index }) => index)).toEqual([...Array(120).keys()]);
  const seconds = new Map(runs.map((each) => [each.id, each.seconds]));
  for (const { id, seconds: before } of kept) expect(seconds.get(id)).toBe(before);
  expect(run().stderr).toContain("120 of 120 runs are in");
});

test("a run is made again when its file, its data or its options change, and a bad file costs only itself", () => {
  const { at, run, read } = studyOf({ problems: ["corner.dat-s", "m.lmi", "bad.dat-s"] });
  writeFileSync(at("m.lmi"), "a = load('a.csv');\nvariable t\nminimize t\nt >= a\n");
  writeFileSync(at("a.csv"), "2");
  writeFileSync(at("bad.dat-s"), "1\n1\n2\nx\n");
  const first = run("--json");
  expect(first.status).toBe(2);
  const before = JSON.parse(first.stdout).runs;
  expect(before[1].objective).toBeCloseTo(2);
  expect(before[2]).toMatchObject({
    status: "error",
    error: expect.stringMatching(/^bad.dat-s:4/),
  });

  writeFileSync(at("a.csv"), "3");
  copyFileSync(at("corner.dat-s"), at("bad.dat-s"));
  const after = JSON.parse(run("--json").stdout).runs;
  expect(after[0]).toEqual(before[0]);
  expect(after[1].objective).toBeCloseTo(3);
  expect(after[2].status).toBe("solved");

  writeFileSync(at("s.json"), read("s.json").replace("{", '{"options":{"maxIterations":1},'));
  expect(run()).toMatchObject({ status: 3, stderr: expect.not.stringContaining("already") });
});

test("a mistake is refused before anything runs or is written", () => {
  const { at, run } = studyOf({ problems: ["corner.dat-s"], vary: { directon: ["nt"] } });
  const { status, stderr } = run("--report", at("r.csv"));
  expect([status, stderr]).toEqual([2, expect.stringMatching(/s.json:1:\d+: vary.directon: .*"direction"/)]); // prettier-ignore
  writeFileSync(at("s.json"), '{"problems": ["corner.dat-s"]}');
  writeFileSync(at("notes"), "\nmine");
  expect(run("--report", at("s.json")).stderr).toMatch(/never overwritten/);
  expect(run("--journal", at("notes"), "--fresh").stderr).toMatch(/left as it is/);
  expect(readdirSync(at(".")).sort()).toEqual(["corner.dat-s", "notes", "s.json"]);
});

test("a report of the first release is rendered to other formats", () => {
  const out = join(scratchFolder(), "old.html");
  const [name] = readdirSync(fixture("reports")).filter((each) => each.endsWith(".json"));
  expect(conewalk("report", fixture("reports", name), out).status).toBe(0);
  expect(readFileSync(out, "utf8")).toContain("Iteration report from Conewalk");
});
