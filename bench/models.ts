import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { packagePath } from "../src/package-root.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

const SOLVERS = ["conewalk", "clarabel", "scs"] as const;
const CAP_SECONDS = 20;
/** An answer within this share of Conewalk's counts as the same. */
const AGREEMENT = 1e-4;

/** The environment in which Python finds this clone. */
export const WITH_BINDING = {
  CONEWALK: packagePath("bin/conewalk.js"),
  PYTHONPATH: packagePath("bindings/python/src"),
};

type Entry = { status: string; seconds?: number; value?: number };
type Row = Record<(typeof SOLVERS)[number], Entry> & { name: string };

/** CVXPY's models beside Clarabel and SCS, as the script `race` times them. A peer with no such answer counts at the cap. */
export async function benchmarkModels(race: string, python: string, only?: string): Promise<void> {
  const env = { ...process.env, ...WITH_BINDING };
  const args = ["-B", race, "--cap", `${CAP_SECONDS}`, ...(only?.split(",") ?? [])];
  const { stdout } = spawn(python, args, { env, stdio: ["ignore", "pipe", "inherit"] });
  const ratios: number[] = [];
  printHead(["Model", "Conewalk", "Clarabel", "SCS", "Faster peer ÷ Conewalk"]);
  for await (const line of createInterface(stdout)) {
    const row = JSON.parse(line) as Row;
    const { value: optimum = NaN } = row.conewalk;
    const isSame = ({ value = NaN }: Entry) =>
      !(Math.abs(value - optimum) > AGREEMENT * (1 + Math.abs(optimum)));
    const faultOf = (entry: Entry) =>
      entry.status !== "optimal" ? entry.status : !isSame(entry) && "differs";
    const entries = SOLVERS.map((solver) => row[solver]);
    const [own, ...peers] = entries.map((entry) => (faultOf(entry) ? CAP_SECONDS : entry.seconds!));
    ratios.push(Math.min(...peers) / own);
    printRow([
      row.name,
      ...entries.map((entry) => faultOf(entry) || entry.seconds!.toFixed(2)),
      ratios.at(-1)!.toFixed(2),
    ]);
  }
  console.log(`\nGeometric mean ${geometricMean(ratios)}`);
}
