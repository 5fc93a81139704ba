// Builds this machine's wheel, and uses it as a stranger would: in a new environment, with nothing else on the PATH.
// `npm run test:wheel -- libraries tarball` runs the two slow checks that are otherwise left out.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runChosen } from "./lib/checks.js";
import { outputOf, ROOT, run } from "./lib/shell.js";
import { installSystemPackages, TO_EMULATE } from "./lib/system-packages.js";
import { HOST, targetsNamed } from "./lib/targets.js";
import { buildWheel } from "./lib/wheel.js";

const FIRST_SOLVE = `import time, cvxpy as cp
from conewalk.cvxpy import CONEWALK
start, X = time.perf_counter(), cp.Variable((2, 2), PSD=True)
assert abs(cp.Problem(cp.Minimize(cp.trace(X)), [X[0, 1] == 1]).solve(solver=CONEWALK()) - 2) < 1e-6
print(f"The first solve ended {time.perf_counter() - start:.2f} s after the import.")`;

const scratch = mkdtempSync(join(tmpdir(), "conewalk wheel é-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const wheel = await buildWheel(targetsNamed([])[0]);
const megabytes = statSync(wheel).size / 1e6;
console.log(`${wheel}: ${megabytes.toFixed(1)} MB`);
assert(megabytes < 60);

/** Gives a function that runs the new environment's Python. @param {string} name @param {string[]} packages */
function environmentWith(name, packages) {
  const bin = join(scratch, name, "bin");
  run(process.env.PYTHON ?? "python3", ["-m", "venv", join(scratch, name)]);
  run(join(bin, "python"), [
    "-m",
    "pip",
    "install",
    "--quiet",
    "--no-compile",
    wheel,
    "pytest",
    ...packages,
  ]);
  const env = { PATH: bin, HOME: scratch, LANG: "C.UTF-8" };
  return (/** @type {string[]} */ ...args) =>
    run(join(bin, "python"), args, { env, cwd: scratch, stdio: "inherit" });
}

/** The tests' own settings would put the sources ahead of the wheel. @param {string} path */
const pytest = (path) => [
  "-m",
  "pytest",
  "--quiet",
  "-p",
  "no:cacheprovider",
  "-o",
  "pythonpath=",
  join(ROOT, path),
];

const python = environmentWith("plain", ["cvxpy", "picos"]);
const CHECKS = {
  python() {
    python("-c", FIRST_SOLVE);
    python(...pytest("bindings/python"));
  },

  cvxpy() {
    const script = join(ROOT, "../shared/cvxpy/their_tests.py");
    if (existsSync(script)) python(script);
    else console.log("Skipped, since ../shared is absent.");
  },

  /** The same answers without AVX, in each precision. Their last digits depend on the kernels. */
  async processor() {
    if (HOST !== "linux-x64") return console.log("Skipped, since it is for x86-64 Linux.");
    await installSystemPackages(TO_EMULATE);
    const ask = "import conewalk_app; print(*conewalk_app.command(), sep='\\n')";
    const command = outputOf(join(scratch, "plain/bin/python"), ["-c", ask]).split("\n");
    /** @param {string[]} words */
    const answerOf = ([program, ...words]) =>
      JSON.parse(outputOf("env", ["-i", `HOME=${scratch}`, program, ...words]));
    for (const [file, tolerance] of /** @type {const} */ ([
      ["test/fixtures/messy/baseline.dat-s", 1e-50],
      ["test/fixtures/messy/baseline.dat-s", 1e-22],
      ["examples/spin-glass.dat-s", 1e-7],
    ])) {
      const words = [...command, "solve", file, "--json", `--tolerance=${tolerance}`];
      const [here, old] = [words, ["/usr/bin/qemu-x86_64", "-cpu", "Nehalem", ...words]].map(
        answerOf,
      );
      const digits = Math.round(-Math.log10(tolerance)) - 2;
      console.log(
        `${file}, ${old.precision}: ${here.objectiveText} here, ${old.objectiveText} without AVX`,
      );
      assert.deepEqual([old.status, old.precision], ["solved", here.precision]);
      assert(agree(here.objectiveText, old.objectiveText, digits));
    }
  },

  libraries() {
    const libraries = [
      "toqito==1.1.8",
      "SumOfSquares==1.3.1",
      "pepit==0.5.1",
      "nbclient",
      "ipykernel",
    ];
    const withLibraries = environmentWith("libraries", libraries);
    withLibraries(...pytest("bindings/python/tests/test_libraries.py"));
    cpSync(join(ROOT, "examples/robust-control.ipynb"), join(scratch, "example.ipynb"));
    withLibraries("-m", "jupyter", "execute", "example.ipynb");
  },

  /** npm's package uses the same addon. Where that does not load, it compiles one. */
  tarball() {
    const packed = outputOf(process.execPath, ["scripts/tarball.js"]);
    writeFileSync(join(scratch, "package.json"), "{}");
    run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", packed], {
      cwd: scratch,
    });
    const installed = join(scratch, "node_modules/conewalk");
    const solve = [join(installed, "bin/conewalk.js"), "solve", "examples/corner.dat-s"];
    run(process.execPath, solve, { env: { HOME: scratch } });
    assert(!existsSync(join(installed, "build")));
    writeFileSync(join(installed, "prebuilds", HOST, "conewalk.node"), "for another system");
    run(process.execPath, solve);
    assert(existsSync(join(installed, "build")));
  },
};
await runChosen(CHECKS, ["python", "cvxpy", "processor"]);

/** Whether two decimals without exponents differ by at most 10^−digits of their size. @param {string} a @param {string} b @param {number} digits */
function agree(a, b, digits) {
  const [x, y] = [a, b].map((text) => {
    const [whole, fraction = ""] = text.split(".");
    return BigInt(whole + fraction.padEnd(100, "0"));
  });
  return ((x - y) * 10n ** BigInt(digits)) ** 2n <= x ** 2n;
}
