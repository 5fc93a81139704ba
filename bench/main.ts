import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { writeAtomically } from "../src/formats/files.ts";
import { sdpaSparseText } from "../src/formats/sdpa/write.ts";
import { inputAt, open } from "../src/open.ts";
import { packagePath } from "../src/package-root.ts";
import { benchmarkCalls } from "./calls.ts";
import { benchmarkDigits } from "./digits.ts";
import { benchmarkFairness } from "./fairness.ts";
import { lyapunovModel } from "./lyapunov-model.ts";
import { benchmarkMethods } from "./methods.ts";
import { benchmarkPeers } from "./peers.ts";
import { benchmarkReading } from "./reading.ts";
import { benchmarkScaling } from "./scaling.ts";
import { benchmarkSparse } from "./sparse.ts";
import { benchmarkStartUp } from "./start-up.ts";

/** The problems of SDPLIB that take long enough to time. */
const TIMED =
  "arch0 control6 control8 gpp500-1 gpp500-3 maxG11 maxG32 mcp500-2 mcp500-4 qpG11 ss30 theta4 theta6 thetaG11 truss8";
const TO_MANY_DIGITS = "truss1 truss4 control1 control2 theta1 mcp100 theta2 arch0";

const program = new Command("npm run bench --")
  .description("Times Conewalk beside CSDP, SDPA, DSDP and Clarabel. Run it on an idle machine.")
  .argument("[problems...]", "SDPA files, or names in the SDPLIB folder")
  .option("--sdplib <folder>", "where SDPLIB's .dat-s files are", packagePath("../shared/sdplib"))
  .option("--sparse [folder]", "time sparse conic problems beside Clarabel")
  .option("--digits [clone]", "solve to 1e-30 beside SDPA-GMP, and beside another built clone")
  .option("--lyapunov", "time a model with 60 states against the peers on its export")
  .option("--reading", "time the SDPA reader")
  .option("--scaling", "measure how time and memory grow")
  .option("--methods", "compare the methods, directions and starts")
  .option("--fairness", "see whether a direction's time depends on its place in a comparison")
  .option("--calls", "time small solves through the library and Python")
  .parse();
const flags = program.opts<
  { sdplib: string; sparse?: string | true; digits?: string | true } & Partial<
    Record<"lyapunov" | "reading" | "scaling" | "methods" | "calls" | "fairness", true>
  >
>();

function locate(name: string): string {
  const path = [resolve(name), resolve(flags.sdplib, `${name}.dat-s`)].find(existsSync);
  return (
    path ?? program.error(`Cannot find ${name}. Give SDPA files, or SDPLIB's folder with --sdplib.`)
  );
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

if (flags.methods) await benchmarkMethods();
if (flags.calls) await benchmarkCalls(packagePath("out/python/checks/bin/python"));
if (flags.fairness) await benchmarkFairness(["control2", "theta1"].map(locate));
if (flags.reading) benchmarkReading();
if (flags.scaling) benchmarkScaling();
if (flags.sparse) {
  const folder =
    flags.sparse === true ? packagePath("../shared/applications/sparse") : resolve(flags.sparse);
  if (!existsSync(folder)) program.error(`Cannot find ${folder}. Name a folder after --sparse.`);
  await benchmarkSparse(folder, packagePath("out/python/bench/bin/python"));
}
if (flags.lyapunov) await benchmarkLyapunov();
if (flags.digits) {
  const names = program.args.length > 0 ? program.args : TO_MANY_DIGITS.split(" ");
  const clone = flags.digits === true ? undefined : resolve(flags.digits);
  await benchmarkDigits(names.map(locate), packagePath("out/python/bench/bin/python"), clone);
} else if (program.args.length > 0) {
  await benchmarkPeers(program.args.map((name) => ({ path: locate(name) })));
} else if (Object.keys(flags).length === 1) {
  await benchmarkPeers(TIMED.split(" ").map((name) => ({ path: locate(name) })));
  benchmarkStartUp(locate("truss1"));
}
