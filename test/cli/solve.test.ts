import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { maxCut } from "../../bench/families.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";

// min 4u + 9v with uv ≥ 1, whose solution is u = 3/2 and v = 2/3.
const SMALL = "2\n1\n2\n4 9\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n";

function fileWith(text) {
  const path = join(scratchFolder(), "problem.dat-s");
  writeFileSync(path, text);
  return path;
}

test("--json prints the result alone", () => {
  const { status, stdout } = conewalk(
    "solve",
    fixture("hard/dependent-consistent.dat-s"),
    "--json",
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout).objective).toBeCloseTo(12, 5);
});

test("the table and verdict are printed, and the solution has the digits of its precision", () => {
  const path = fileWith(SMALL);
  const { stdout } = conewalk(
    "solve",
    path,
    "--solution",
    `${path}.sol`,
    "--precision",
    "quad-double",
    "--tolerance",
    "1e-45",
  );
  expect(stdout).toMatch(/^iter +objective[^]*Solved: the optimal value is 12\./);
  expect(readFileSync(`${path}.sol`, "utf8")).toMatch(
    /^1\.(50{20}|49{20})\d* 6\.6{20}\d{30,}e-1\n1 1 1 1 /,
  );
});

test("bad input and bad usage exit with 2 and no stack trace", () => {
  const path = fileWith(SMALL.replace("-1", "oops"));
  expect(conewalk("solve", path)).toMatchObject({
    status: 2,
    stderr: `${path}:5:9: expected the entry's value, but found "oops"\n`,
  });
  expect(conewalk("solve", path, "--direction", "up").status).toBe(2);
  expect(conewalk("solve", path, "--tolerance", "-1")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/tolerance must be/),
  });
});

test.each([
  ["--max-iterations", "2"],
  ["--time-limit", "1e-9"],
])("%s ends a run with exit code 3", (...limit) => {
  const { status, stdout } = conewalk("solve", fileWith(SMALL), "--json", ...limit);
  expect(status).toBe(3);
  expect(JSON.parse(stdout).status).toBe("limit_reached");
});

test("--profile accounts for the whole run", () => {
  const { profile, seconds } = JSON.parse(
    conewalk("solve", fileWith(SMALL), "--json", "--profile").stdout,
  );
  expect(profile.phases.find(({ name }) => name === "Schur assembly").flops).toBeGreaterThan(0);
  expect(profile.phases.every((phase) => phase.seconds >= 0 && phase.seconds < seconds)).toBe(true);
});

test.skipIf(process.platform === "win32")(
  "Ctrl-C stops a run, which still writes its solution",
  async () => {
    const path = fileWith([...sdpaSparseText(maxCut(900))].join(""));
    const child = spawn(process.execPath, [
      CLI,
      "solve",
      path,
      "--direction",
      "nt",
      "--solution",
      `${path}.sol`,
    ]);
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk)).once("data", () => child.kill("SIGINT"));
    expect((await once(child, "close"))[0]).toBe(130);
    expect(output).toMatch(/cancelled/);
    expect(readFileSync(`${path}.sol`, "utf8").split("\n", 1)[0].split(" ")).toHaveLength(900);
  },
);

test("no output replaces the problem, under whatever name", () => {
  const folder = scratchFolder();
  const [first, second] = ["a.mat", "b.mat"].map((name) => join(folder, name));
  for (const path of [first, second]) conewalk("convert", fileWith(SMALL), path);
  const before = readFileSync(first);
  for (const args of [
    [first, "--solution", `${folder}/./a.mat`],
    [first, second, "--solution", join(folder, "{name}.mat")],
  ])
    expect(conewalk("solve", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a\.mat: this would overwrite the input/),
    });
  expect(readFileSync(first)).toEqual(before);
});

test.each(["cbf", "mat"])(
  "a .%s problem's solution has the digits of its precision too",
  (format) => {
    const path = join(scratchFolder(), `problem.${format}`);
    conewalk("convert", fileWith(SMALL), path);
    const precise = ["--precision", "quad-double", "--tolerance", "1e-45"];
    expect(conewalk("solve", path, "--solution", `${path}.sol`, ...precise).status).toBe(0);
    expect(readFileSync(`${path}.sol`, "utf8").split("\n")[0]).toMatch(/ 6\.6{20}\d*e-1$/);
    expect(conewalk("check", path, `${path}.sol`).status).toBe(0);
  },
);

test.each(["auto", "quad-double"])(
  "a start with many digits carries a run on (%s)",
  (precision) => {
    const path = fileWith(SMALL);
    const solve = (...flags) => conewalk("solve", path, "--json", ...flags);
    solve("--tolerance", "1e-25", "--solution", `${path}.sol`);
    const start = ["--initial", `${path}.sol`];
    const { stdout } = solve(...start, "--tolerance", "1e-40", "--precision", precision);
    const { status, iterations } = JSON.parse(stdout);
    expect(status).toBe("solved");
    expect(iterations[0].gap).toBeLessThan(1e-24);
  },
);
