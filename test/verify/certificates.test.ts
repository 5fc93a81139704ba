import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { theta } from "../../bench/families.ts";
import { certificateText } from "../../src/formats/certificate.ts";
import { sdpaSparseText } from "../../src/formats/sdpa/write.ts";
import { open } from "../../src/open.ts";
import { packagePath } from "../../src/package-root.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { run } from "../../src/run/answer.ts";
import { certify } from "../../src/run/certify.ts";
import { checkCertificate } from "../../src/run/check-certificate.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { fixture, scratchFile, scratchFolder } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";
import { planted, plantedRay, problemText } from "./planted.ts";
import { add, div, q, sub } from "./rational.ts";

const CHECKER = packagePath("bindings/check_certificate.py");
const EXPECTED = JSON.parse(readFileSync(fixture("certificates/expected.json"), "utf8"));
const textOf = (name) => readFileSync(fixture("certificates", name), "utf8");

const opened = (text, name = "problem.dat-s") => open({ name, bytes: Buffer.from(text) });

async function certified(text, { name, ...given } = {}) {
  const [file, options] = [await opened(text, name), completeOptions(given)];
  return certify({ name, file }, await run(file, options), options, {});
}

/** For each pair of a problem and a certificate, whether the standalone checker accepts it. */
function acceptedByPython(cases) {
  const script = `
import json, runpy, sys
check = runpy.run_path(sys.argv[1])["check"]
def accepts(problem, certificate):
    try:
        return bool(check(problem or "\\n".join(certificate["sdpa"]), certificate))
    except (ValueError, LookupError, TypeError, ArithmeticError):
        return False
print(json.dumps([accepts(*case) for case in json.load(sys.stdin)]))`;
  const input = JSON.stringify(cases);
  return JSON.parse(spawnSync("python3", ["-I", "-S", "-c", script, CHECKER], { input }).stdout);
}

async function acceptedByUs(text, certificate) {
  const [file, bytes] = [await opened(text), Buffer.from(certificateText(certificate))];
  try {
    return checkCertificate(file, "certificate.json", bytes).status === "proven";
  } catch (error) {
    if (error.name === "InputError") return false;
    throw error;
  }
}

const fraction = (text) => div(...`${text}/1`.split("/", 2).map(q));
const signOf = ({ n }) => Math.sign(Number(n));

test.each(Object.keys(EXPECTED))(
  "%s gets exactly its bounds, which both checkers accept",
  (name) => {
    const [problem, path] = [fixture("certificates", name), join(scratchFolder(), "proof.json")];
    const { proof } = JSON.parse(
      conewalk("solve", problem, "--certificate", path, "--json").stdout,
    );
    expect(JSON.parse(readFileSync(path, "utf8"))).toMatchObject({
      formatVersion: 1,
      ...EXPECTED[name],
    });
    if (name === "descent-3.dat-s") expect(proof.statements.join()).toContain("exactly 1/14");
    expect(spawnSync("python3", ["-I", "-S", CHECKER, problem, path]).status).toBe(0);
    const checked = conewalk("check", problem, path, "--json");
    expect([checked.status, JSON.parse(checked.stdout)]).toMatchObject([0, EXPECTED[name]]);
  },
);

test("the standalone checker is under 150 lines", () => {
  expect(readFileSync(CHECKER, "utf8").split("\n").length).toBeLessThan(150);
});

test("no certificate excludes a planted optimum, and nearly all attain it", async () => {
  const draws = Number(process.env.CONEWALK_RUNS ?? 24);
  const cases = [];
  let attained = 0;
  for (let seed = 0; seed < draws; seed++) {
    const data = planted(seed);
    const { certificate } = await certified(problemText(data));
    const [below, above] = [certificate.lower, certificate.upper].map(
      (bound) => bound && signOf(sub(fraction(bound), data.optimum)),
    );
    expect([below === 1, above === -1], `seed ${seed}`).toEqual([false, false]);
    attained += Number(below === 0 && above === 0);
    cases.push([problemText(data), certificate]);
  }
  expect(attained).toBeGreaterThan(0.9 * draws);
  expect(acceptedByPython(cases)).not.toContain(false);
}, 3e6);

test("a change to one entry, sign or index never passes for a false claim", async () => {
  const uniform = uniformSequence(1);
  const below = (count) => Math.floor(uniform() * count);
  const cases = [];
  for (const [name, optimum] of [
    ["petersen.dat-s", "4"],
    ["descent-3.dat-s", "1/14"],
  ]) {
    const { certificate: good } = await certified(textOf(name));
    for (let draw = 0; draw < 150; draw++) {
      const changed = structuredClone(good);
      const block = changed.Y[below(changed.Y.length)];
      const isMatrix = draw % 2 === 0 && Array.isArray(block[0]);
      const rows = isMatrix ? block : [draw % 2 ? changed.x : block];
      const [i, j, k] = [below(rows.length), below(rows[0].length), below(rows[0].length)];
      const [was, step] = [fraction(rows[i][j]), q(`${below(2) * 2 - 1}e-${below(30)}`)];
      const kind = below(3);
      if (kind === 2) [rows[i][j], rows[i][k]] = [rows[i][k], rows[i][j]];
      else rows[i][j] = Object.values(kind ? sub(q(0), was) : add(was, step)).join("/");
      // Half are kept symmetric and state no bound, so that only the cones and equations can object.
      if (draw % 4 < 2) {
        if (isMatrix) for (const column of [j, k]) rows[column][i] = rows[i][column];
        changed.lower = changed.upper = null;
      }
      cases.push([textOf(name), changed, optimum]);
    }
  }
  const byPython = acceptedByPython(cases.map((one) => one.slice(0, 2)));
  for (const [k, [text, changed, optimum]] of cases.entries()) {
    expect(await acceptedByUs(text, changed)).toBe(byPython[k]);
    if (!byPython[k]) continue;
    const { lower, upper } = checkCertificate(
      await opened(text),
      "",
      Buffer.from(certificateText(changed)),
    );
    expect(signOf(sub(fraction(lower), fraction(optimum)))).not.toBe(1);
    expect(signOf(sub(fraction(upper), fraction(optimum)))).not.toBe(-1);
  }
  expect(byPython.filter((accepted) => !accepted).length).toBeGreaterThan(cases.length / 2);
});

test("a matrix that is indefinite by 1e-200 is rejected, and a singular one accepted", async () => {
  const problem = "1\n1\n2\n1\n0 1 1 2 -1\n0 1 2 2 -1\n1 1 1 1 1\n";
  const unit = 10n ** 200n;
  const cases = [-1n, 0n, 1n].map((k) => [
    problem,
    { formatVersion: 1, x: [`${unit + k}/${unit}`] },
  ]);
  expect(acceptedByPython(cases)).toEqual([false, true, true]);
  expect(await Promise.all(cases.map((one) => acceptedByUs(...one)))).toEqual([false, true, true]);
});

test("an infeasible problem gets a ray, which proves nothing of a feasible one", async () => {
  const [infeasible, feasible] = [q(-1), q(1)].map((cost) => problemText(plantedRay(1, cost)));
  const { certificate, proof } = await certified(infeasible);
  expect([certificate.x, certificate.Y, proof.primalInfeasible]).toEqual([null, null, true]);
  expect(acceptedByPython([infeasible, feasible].map((text) => [text, certificate]))).toEqual([
    true,
    false,
  ]);
});

test("an irrational optimum is enclosed, and said to be unattained", async () => {
  const { certificate, proof } = await certified(
    "1\n1\n2\n1\n0 1 1 1 1\n0 1 1 2 1\n0 1 2 2 -1\n1 1 1 1 1\n1 1 2 2 1\n",
  );
  const [lower, upper] = [certificate.lower, certificate.upper].map(fraction);
  expect([lower, upper].map(({ n, d }) => n * n < 2n * d * d)).toEqual([true, false]);
  expect(proof.upper - proof.lower).toBeLessThan(1e-6);
  expect(proof.statements.join()).toMatch(/does not seem to be rational/);
});

describe("exact input", () => {
  test("a fraction in an SDPA file is that fraction", async () => {
    const { certificate } = await certified("1\n1\n2\n3/7\n0 1 1 2 -1/3\n0 1 2 2 -1\n1 1 1 1 1\n");
    expect([certificate.lower, certificate.upper]).toEqual(["1/21", "1/21"]);
  });

  test.each([
    ["1/0", /divides by zero/],
    ["1/3/4", /found "1\/3\/4"/],
    ["1.5/3", /found/],
  ])("%s is refused", (text, words) =>
    expect(opened(`1\n1\n1\n1\n1 1 1 1 ${text}\n`)).rejects.toMatchObject({
      message: expect.stringMatching(words),
      place: { line: 5 },
    }),
  );

  const lyapunov = (A) => `A = ${A}\nvariable P(2,2) symmetric\nP > 0\nA'*P + P*A < 0\n`;

  test("a model's certificate is about the A that was typed", async () => {
    const { certificate, proof } = await certified(lyapunov("[-0.1 2.3; -0.7 -1/3]"), {
      name: "a.lmi",
    });
    expect(certificate.sdpa.join("\n")).toMatch(/ -?13\/30$/m);
    expect(acceptedByPython([[null, certificate]])).toEqual([true]);
    const [{ name, entries, L, D }] = proof.matrices;
    const [[a, b], [, c]] = entries.map((row) =>
      row.map(fraction).map(({ n, d }) => Number(n) / Number(d)),
    );
    const [first, cross, last] = [
      -0.2 * a - 1.4 * b,
      2.3 * a - (13 / 30) * b - 0.7 * c,
      4.6 * b - (2 / 3) * c,
    ];
    expect([name, first < 0, first * last > cross ** 2]).toEqual(["P", true, true]);
    expect([D[0], L[0]]).toEqual([entries[0][0], ["1", "0"]]);
  });

  test("it says so where the data were rounded", async () => {
    const { certificate } = await certified(lyapunov("[-1 sqrt(2); 0 -pi]"), { name: "a.lmi" });
    expect(certificate.notes.join()).toMatch(/rounded to double precision/);
  });

  test("a report shows the matrices with their factors", () => {
    const [model, folder] = [scratchFile("a.lmi", lyapunov("[-1 2; 0 -3]")), scratchFolder()];
    conewalk(
      "solve",
      model,
      "--certificate",
      join(folder, "a.json"),
      "--report",
      join(folder, "a.tex"),
    );
    expect(readFileSync(join(folder, "a.tex"), "utf8")).toMatch(/P = L D L.*diag/);
  });
});

test("the library gives the same certificate", async () => {
  const { readProblem, solve } = await import(packagePath("out/library/index.js"));
  const answer = await solve(await readProblem(fixture("certificates/petersen.dat-s")), {
    certificate: true,
  });
  expect(answer.certificate).toEqual((await certified(textOf("petersen.dat-s"))).certificate);
});

test("a time limit gives a certificate that claims nothing", async () => {
  const { certificate } = await certified(textOf("motzkin.dat-s"), { timeLimit: 1e-9 });
  expect([certificate.Y, certificate.statements[0]]).toEqual([
    null,
    expect.stringMatching(/time limit/),
  ]);
});

test.skipIf(process.platform === "win32")(
  "Ctrl-C leaves an earlier certificate as it was",
  async () => {
    const [problem, path] = [
      scratchFile("slow.dat-s", sdpaSparseText(theta(3000))),
      scratchFile("proof.json", "earlier"),
    ];
    const child = spawn(process.execPath, [
      CLI,
      "solve",
      problem,
      "--precision",
      "quad-double",
      "--certificate",
      path,
    ]);
    onTestFinished(() => child.kill("SIGKILL"));
    child.stdout.once("data", () => child.kill("SIGINT")).resume();
    expect([(await once(child, "close"))[0], readFileSync(path, "utf8")]).toEqual([130, "earlier"]);
  },
);
