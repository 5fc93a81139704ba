// Installs Conewalk as a stranger would, from a tarball and from a git URL, and uses each copy.
// The copy from git, which has only what is committed, adopts this checkout's addon unless
// --compile-twice is given.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import ts from "typescript";
import { ADDON, buildAddon } from "./lib/build-addon.js";
import { check, sumUp } from "./lib/checks.js";
import { ROOT } from "./lib/shell.js";
import { installSystemPackages, TO_RUN_PYTHON } from "./lib/system-packages.js";

const THETA1 = join(ROOT, "../shared/sdplib/theta1.dat-s");
const [SAMPLE, OPTIMUM] = existsSync(THETA1)
  ? [THETA1, 23]
  : [join(ROOT, "test/fixtures/messy/baseline.dat-s"), 12];
const MODEL = "variable x\nminimize(x)\n[x, 2; 2, 1] >= 0\n";
const LIBRARY_USE = `import { readProblem, solve } from "conewalk";
const answer = await solve(await readProblem("model.lmi"), { direction: "nt" });
// @ts-expect-error The types must be real ones.
answer.status === "finished";
console.log(JSON.stringify(answer));
`;
const PYTHON_USE = `import conewalk, json
print(json.dumps(conewalk.solve_file("model.lmi").details))`;
/** `npm test` has the optimised build. This one shows that the tarball has all that a build needs. */
const UNOPTIMISED = { CMAKE_CXX_COMPILER_LAUNCHER: 'sh;-c;exec "$0" "$@" -O0' };
const NEVER_PACKED = /^(src|app|test|e2e|bench|build|docs)\/|\.map$|\.stamp$/;

const scratch = mkdtempSync(join(tmpdir(), "conewalk-package-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

await installSystemPackages(TO_RUN_PYTHON);
await buildAddon({ strict: false });
const outcomes = await Promise.allSettled([viaTarball(), viaGit()]);
for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
sumUp("package");

async function viaTarball() {
  const folder = await install("tarball", [await pack(), "--ignore-scripts"]);
  const installingWheel = installWheel(folder);
  // It is awaited below, after the long build.
  installingWheel.catch(() => {});
  await check("tarball: the first run builds the addon, with progress", async () => {
    assert(!existsSync(installed(folder, ADDON)));
    const { stderr } = await solveSample(folder, UNOPTIMISED);
    assert.match(stderr, /Building the native addon[^]*Linking/);
  });
  await use("tarball", folder);
  await check("tarball: its wheel solves, in a fresh Python environment", async () => {
    const env = {
      CONEWALK: "",
      PATH: `${dirname(commandIn(folder))}${delimiter}${process.env.PATH}`,
    };
    assertObjective((await exec(await installingWheel, ["-c", PYTHON_USE], folder, env)).stdout, 4);
  });
}

/** Gives the Python of the new environment. @param {string} folder */
async function installWheel(folder) {
  const { python: source } = JSON.parse(
    (await exec(commandIn(folder), ["bindings", "--json"], folder)).stdout,
  );
  const python = join(folder, "venv/bin/python");
  await exec("python3", ["-m", "venv", "venv"], folder);
  await exec(python, ["-m", "pip", "wheel", "--no-deps", source], folder);
  const wheels = readdirSync(folder).filter((name) => name.endsWith(".whl"));
  await exec(python, ["-m", "pip", "install", "--no-compile", ...wheels], folder);
  return python;
}

async function viaGit() {
  const { stdout: commit } = await exec("git", ["rev-parse", "HEAD"], ROOT);
  const url = `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}#${commit.trim()}`;
  const prebuilt = process.argv.includes("--compile-twice") ? "" : join(ROOT, ADDON);
  await use(
    "git",
    await install("git", [url, "--ignore-scripts=false"], { CONEWALK_PREBUILT_ADDON: prebuilt }),
  );
}

async function pack() {
  const { stdout } = await exec("npm", ["pack", "--json", `--pack-destination=${scratch}`], ROOT);
  /** @type {{ filename: string, files: { path: string }[] }} */
  const { filename, files } = Object.values(JSON.parse(stdout))[0];
  const paths = files.map(({ path }) => path);
  await check("the tarball holds no sources, tests or leftovers", () =>
    assert.deepEqual(
      paths.filter((path) => NEVER_PACKED.test(path)),
      [],
    ),
  );
  await check("it imports only its dependencies", () => {
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const bundles = paths.filter((path) => /^out\/(node|host|library)\/.*\.c?js$/.test(path));
    const imported = new Set(
      bundles.flatMap(packagesImportedBy).filter((name) => !isBuiltin(name)),
    );
    assert(imported.has("pdfkit"), "the search for imports finds nothing");
    assert.deepEqual(
      [...imported].filter((name) => !(name in dependencies)),
      [],
    );
  });
  return join(scratch, filename);
}

/** @param {string} path */
function packagesImportedBy(path) {
  /** @type {string[]} */
  const specifiers = [];
  /** @param {ts.Node} node */
  const visit = (node) => {
    const isLoad =
      ts.isCallExpression(node) &&
      (node.expression.kind === ts.SyntaxKind.ImportKeyword ||
        (ts.isIdentifier(node.expression) && node.expression.text === "require"));
    const source = isLoad
      ? node.arguments[0]
      : ts.isImportDeclaration(node) && node.moduleSpecifier;
    if (source && ts.isStringLiteralLike(source)) specifiers.push(source.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, readFileSync(join(ROOT, path), "utf8"), ts.ScriptTarget.Latest));
  return specifiers.flatMap((specifier) => /^(@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0] ?? []);
}

/** @param {string} route @param {string[]} args @param {Record<string, string>} [env] */
async function install(route, args, env) {
  const folder = join(scratch, route);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(folder, "model.lmi"), MODEL);
  cpSync(SAMPLE, join(folder, "sample.dat-s"));
  await check(`${route}: installs, without Electron`, async () => {
    await exec(
      "npm",
      ["install", "--prefer-offline", "--no-audit", "--no-fund", ...args],
      folder,
      env,
    );
    for (const owner of [folder, installed(folder, ".")])
      assert(!existsSync(join(owner, "node_modules/electron")));
  });
  return folder;
}

/** @param {string} route @param {string} folder */
async function use(route, folder) {
  await check(`${route}: solves a file, with nothing more to build`, async () =>
    assert.equal((await solveSample(folder)).stderr, ""),
  );
  await check(`${route}: solves a model, and writes a PDF`, async () => {
    await exec(commandIn(folder), ["solve", "model.lmi", "--report", "report.pdf"], folder);
    assert.equal(readFileSync(join(folder, "report.pdf"), "latin1").slice(0, 5), "%PDF-");
  });
  await check(`${route}: serves the window`, () => fetchWindow(folder));
  await check(`${route}: is a typed library`, async () => {
    writeFileSync(join(folder, "use.ts"), LIBRARY_USE);
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    await exec(process.execPath, [tsc, "--strict", "--module", "nodenext", "use.ts"], folder);
    assertObjective((await exec(process.execPath, ["use.js"], folder)).stdout, 4);
  });
}

/** @param {string} folder @param {Record<string, string>} [env] */
async function solveSample(folder, env) {
  const output = await exec(commandIn(folder), ["solve", "sample.dat-s", "--json"], folder, env);
  assertObjective(output.stdout, OPTIMUM);
  return output;
}

/** @param {string} json @param {number} optimum */
function assertObjective(json, optimum) {
  const { status, objective } = JSON.parse(json);
  assert.equal(status, "solved");
  assert(Math.abs(objective - optimum) < 1e-4, `the objective is ${objective}, not ${optimum}`);
}

/** @param {string} folder */
async function fetchWindow(folder) {
  const server = spawn(commandIn(folder), ["ui", "--no-open"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [printed] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
    const address = String(printed).trim();
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())?.[1];
    assert(script, "the page has no script");
    assert.equal((await fetch(new URL(script, address))).status, 200);
  } finally {
    server.kill();
  }
}

/** @param {string} command @param {string[]} args @param {string} cwd @param {Record<string, string>} [env] */
function exec(command, args, cwd, env) {
  return promisify(execFile)(command, args, {
    cwd,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 26,
  });
}

/** @param {string} folder @param {string} path */
function installed(folder, path) {
  return join(folder, "node_modules/conewalk", path);
}

/** @param {string} folder */
function commandIn(folder) {
  return join(folder, "node_modules/.bin/conewalk");
}
