import { isMatrix } from "../src/cones/kinds.ts";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { basename, join } from "node:path";
import { convert } from "../src/formats/convert.ts";
import { writeAtomically } from "../src/formats/files.ts";
import { sdpaSparseText } from "../src/formats/sdpa/write.ts";
import { inputAt, open } from "../src/open.ts";
import { packedLength } from "../src/problem/point.ts";
import type { Problem } from "../src/problem/problem.ts";
import { bestOfClarabel } from "./clarabel.ts";
import { inPeerForm } from "./peer-form.ts";
import { ACCURATE, cellOf, enter } from "./peers.ts";
import { PEERS, runConewalk } from "./solvers.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

const CLARABEL_BYTES_PER_ENTRY = 40;

/** Conewalk beside every peer, with `cap` seconds for each run. `python` must have Clarabel. */
export async function benchmarkApplications(
  paths: string[],
  cap: number,
  python: string,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  console.log(
    `${cpus().length} × ${cpus()[0].model}. Cells: seconds, iterations, worst DIMACS error, peak MB. ` +
      `A peer is cut off after ${cap} s, or once another has been quicker.\n`,
  );
  const names = PEERS.map(({ name }) => name);
  printHead(["Problem", "Conewalk", ...names, "Clarabel", "Fastest peer ÷ Conewalk"]);
  const ratios: number[] = [];
  const missed: string[] = [];
  for (const path of paths) {
    const name = basename(path).replace(/\.(mat|dat-s|cbf)(\.gz)?$/, "");
    const own = runConewalk(path, folder, cap);
    const { cells, fastest } = await runPeers(path, folder, cap, python);
    const ratio = own && own.error <= ACCURATE ? fastest / own.seconds : NaN;
    if (Number.isFinite(ratio)) ratios.push(ratio);
    if (Number.isNaN(ratio)) missed.push(name);
    const lead = Number.isFinite(ratio) ? `${fastest === cap ? "> " : ""}${ratio.toFixed(2)}` : "";
    printRow([name, own ? cellOf(own) : `> ${cap}`, ...cells, lead]);
  }
  console.log(`\nGeometric mean ${geometricMean(ratios)}`);
  if (missed.length > 0) console.log(`Conewalk has no accurate answer for ${missed.join(", ")}.`);
  rmSync(folder, { recursive: true });
}

/** `fastest` is that of the accurate answers. A peer that is cut off counts at the cap. */
async function runPeers(path: string, folder: string, cap: number, python: string) {
  const file = await open(inputAt(path));
  const contest = { path: join(folder, "problem.dat-s") };
  writeAtomically(contest.path, convert(file, "sdpa").chunks);
  const exported = await open(inputAt(contest.path));
  writeAtomically(contest.path, sdpaSparseText(inPeerForm(exported.problem)));
  const { problem } = await open(inputAt(contest.path));
  let fastest = Infinity;
  const cells = PEERS.map((solver) => {
    const limit = Math.min(cap, fastest);
    const entry = enter(solver, contest, problem, limit);
    if (entry.seconds === Infinity || entry.error <= ACCURATE)
      fastest = Math.min(limit, entry.seconds);
    if (entry.seconds === Infinity) return `> ${Number(limit.toPrecision(3))}`;
    return entry.error < Infinity ? cellOf(entry) : "failed";
  });
  if (!fitsClarabel(problem)) return { cells: [...cells, "too large"], fastest };
  const clarabel = await bestOfClarabel(python, file, folder, Math.min(cap, fastest));
  const seconds = clarabel.wasCutOff ? cap : clarabel.seconds;
  return { cells: [...cells, clarabel.cell], fastest: Math.min(fastest, seconds) };
}

/** Clarabel's Newton system has a dense square for the entries of each block that it cannot split. */
function fitsClarabel({ blocks, entries }: Problem): boolean {
  const counts = new Float64Array(blocks.length);
  for (const block of entries.block) counts[block]++;
  const squares = blocks.map((block, k) =>
    isMatrix(block) ? Math.min(counts[k], packedLength(block)) ** 2 : 0,
  );
  return (
    CLARABEL_BYTES_PER_ENTRY * squares.reduce((sum, square) => sum + square, 0) < totalmem() / 2
  );
}
