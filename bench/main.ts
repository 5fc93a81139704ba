import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { writeAtomically } from "../src/formats/files.ts";
import { sdpaSparseText } from "../src/formats/sdpa/write.ts";
import { inputAt, open } from "../src/open.ts";
import { packagePath } from "../src/package-root.ts";
import { benchmarkApplications } from "./applications.ts";
import { benchmarkCalls } from "./calls.ts";
import { benchmarkClone } from "./clone.ts";
import { benchmarkDigits } from "./digits.ts";
import { benchmarkFairness } from "./fairness.ts";
import { benchmarkEngines, type Contest, fileContest, modelContests } from "./engines.ts";
import { benchmarkLarge, largeProblems } from "./large.ts";
import { lyapunovModel } from "./lyapunov-model.ts";
import { benchmarkMethods } from "./methods.ts";
import { benchmarkModels } from "./models.ts";
import { benchmarkPeers } from "./peers.ts";
import { benchmarkReading } from "./reading.ts";
import { benchmarkScaling } from "./scaling.ts";
import { benchmarkSparse } from "./sparse.ts";
import { benchmarkStartUp } from "./start-up.ts";

/** The problems of SDPLIB that take long enough to time. */
const TIMED =
  "arch0 control6 control8 gpp500-1 gpp500-3 maxG11 maxG32 mcp500-2 mcp500-4 qpG11 ss30 theta4 theta6 thetaG11 truss8";
const TO_MANY_DIGITS = "truss1 truss4 control1 control2 theta1 mcp100 theta2 arch0";
const FAMILIES = "chordal polynomial quantum structural";
const DEFAULT_CAP = 60;
const PYTHON = packagePath("out/python/bench/bin/python");
const WITH_CVXPY = packagePath("out/python/checks/bin/python");

const program = new Command("npm run bench --")
  .description("Times Conewalk beside CSDP, SDPA, DSDP and Clarabel. Run it on an idle machine.")
  .argument("[problems...]", "SDPA files, or names in the SDPLIB folder")
  .option("--sdplib <folder>", "where SDPLIB's .dat-s files are", packagePath("../shared/sdplib"))
  .option("--applications [folder]", "time real applications beside all four peers")
  .option("--only <names>", "these families or problems of them, with commas between")
  .option("--cap <seconds>", `for each of those runs; ${DEFAULT_CAP} by default`, Number)
  .option("--sparse [folder]", "time sparse conic problems beside Clarabel")
  .option(
    "--large [folder]",
    "time problems too large for interior point, from that folder's generator",
  )
  .option("--lorads <program>", "time that build of LoRADS on them too")
  .option("--cvxpy [folder]", "time that folder's CVXPY models beside Clarabel and SCS")
  .option("--engines", "time auto beside each engine, in place of the peers")
  .option("--clone <folder>", "time SDPLIB or the applications beside that built clone instead")
  .option("--digits", "solve to 1e-30 beside SDPA-GMP")
  .option("--lyapunov", "time a model with 60 states against the peers on its export")
  .option("--reading", "time the SDPA reader")
  .option("--scaling", "measure how time and memory grow")
  .option("--methods", "compare the methods, directions and starts")
  .option("--fairness", "see whether a direction's time depends on its place in a comparison")
  .option("--calls", "time small solves through the library and Python")
  .parse();
const flags = program.opts<
  { sdplib: string; cap?: number; only?: string; lorads?: string; clone?: string } & Partial<
    Record<"applications" | "sparse" | "large" | "cvxpy", string | true>
  > &
    Partial<Record<"lyapunov" | "reading" | "scaling" | "methods" | "calls" | "fairness", true>> &
    Partial<Record<"engines" | "digits", true>>
>();

function locate(name: string): string {
  const path = [resolve(name), resolve(flags.sdplib, `${name}.dat-s`)].find(existsSync);
  return (
    path ?? program.error(`Cannot find ${name}. Give SDPA files, or SDPLIB's folder with --sdplib.`)
  );
}

function folderOf(flag: "applications" | "sparse" | "large" | "cvxpy", usual: string): string {
  const given = flags[flag];
  const folder = typeof given === "string" ? resolve(given) : packagePath("../shared", usual);
  if (!existsSync(folder)) program.error(`Cannot find ${folder}. Name a folder after --${flag}.`);
  return folder;
}

function applicationPaths(): string[] {
  const folder = folderOf("applications", "applications");
  const isWanted = (family: string, name: string) =>
    flags.only?.split(",").some((word) => word === family || name.startsWith(word)) ?? true;
  const paths = FAMILIES.split(" ")
    .filter((family) => existsSync(join(folder, family)))
    .flatMap((family) =>
      readdirSync(join(folder, family))
        .filter((name) => isWanted(family, name))
        .map((name) => join(folder, family, name)),
    );
  return paths.length > 0 ? paths : program.error(`No such problem is in the folders ${FAMILIES}.`);
}

async function benchmarkLyapunov(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const [ownPath, path] = ["lyapunov.lmi", "lyapunov.dat-s"].map((name) => join(folder, name));
  writeFileSync(ownPath, lyapunovModel());
  const started = performance.now();
  const { problem } = await open(inputAt(ownPath));
  console.log(
    `Compiled ${problem.b.length} variables in ${(performance.now() - started).toFixed(0)} ms.`,
  );
  writeAtomically(path, sdpaSparseText(problem));
  await benchmarkPeers([{ path, ownPath }]);
  rmSync(folder, { recursive: true });
}

const cap = flags.cap ?? DEFAULT_CAP;
const namesOr = (usual: string) => (program.args.length > 0 ? program.args : usual.split(" "));
const largeSetup = () => ({
  ...{ tools: folderOf("large", "large"), python: WITH_CVXPY, only: flags.only, cap },
  lorads: flags.lorads && resolve(flags.lorads),
});

/** The sets that are named, or else SDPLIB. */
function* contests(): Iterable<Contest> {
  const { applications, large, cvxpy, only } = flags;
  const ofFile = (path: string) => fileContest(basename(path), path);
  if (applications) yield* applicationPaths().map(ofFile);
  for (const { name, path } of large ? largeProblems(largeSetup()) : [])
    yield fileContest(name, path);
  const models = cvxpy
    ? modelContests(join(folderOf("cvxpy", "cvxpy"), "models.py"), WITH_CVXPY)
    : [];
  yield* models.filter(({ name }) => only?.split(",").includes(name) ?? true);
  if (!(applications || large || cvxpy)) yield* namesOr(TIMED).map(locate).map(ofFile);
}

async function benchmarkChosen(): Promise<void> {
  if (flags.methods) await benchmarkMethods();
  if (flags.calls) await benchmarkCalls(WITH_CVXPY);
  if (flags.fairness) await benchmarkFairness(["control2", "theta1"].map(locate));
  if (flags.reading) benchmarkReading();
  if (flags.scaling) benchmarkScaling();
  if (flags.sparse) await benchmarkSparse(folderOf("sparse", "applications/sparse"), PYTHON);
  if (flags.applications) await benchmarkApplications(applicationPaths(), cap, PYTHON);
  if (flags.large) benchmarkLarge(largeSetup());
  if (flags.cvxpy)
    await benchmarkModels(
      join(folderOf("cvxpy", "cvxpy"), "race_models.py"),
      WITH_CVXPY,
      flags.only,
    );
  if (flags.lyapunov) await benchmarkLyapunov();
  if (flags.digits) await benchmarkDigits(namesOr(TO_MANY_DIGITS).map(locate), PYTHON);
  else if (program.args.length > 0 || Object.keys(flags).length === 1) {
    await benchmarkPeers(namesOr(TIMED).map((name) => ({ path: locate(name) })));
    if (program.args.length === 0) benchmarkStartUp(locate("truss1"));
  }
}

if (flags.engines) await benchmarkEngines(contests(), cap);
else if (flags.clone) {
  const paths = flags.applications ? applicationPaths() : namesOr(TIMED).map(locate);
  benchmarkClone(resolve(flags.clone), paths, cap);
} else await benchmarkChosen();
