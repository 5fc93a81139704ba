import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createProblem, solve } from "../src/index.ts";
import { packagePath } from "../src/package-root.ts";

const SOLVES = 10_000;

/** For each solve: the seconds of the whole call, and the solver's own. Then the solver's memory after each thousand. */
interface Calls {
  times: [whole: number, own: number][];
  megabytes: number[];
}

/** Of this process's children, which are solvers. It needs Linux. */
function childMegabytes(): number {
  const children = readFileSync(`/proc/self/task/${process.pid}/children`, "utf8")
    .trim()
    .split(" ");
  const kilobytes = (pid: string) =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return children.reduce((sum, pid) => sum + kilobytes(pid), 0) / 1000;
}

async function fromJavaScript(): Promise<Calls> {
  const calls: Calls = { times: [], megabytes: [] };
  for (let k = 1; k <= SOLVES; k++) {
    const began = performance.now();
    const { seconds } = await solve(
      createProblem({
        C: [
          [2, k / SOLVES],
          [k / SOLVES, 2],
        ],
        A: [
          [
            [1, 0],
            [0, 1],
          ],
        ],
        b: [1],
      }),
    );
    calls.times.push([(performance.now() - began) / 1000, seconds]);
    if (k % 1000 === 0) calls.megabytes.push(childMegabytes());
  }
  return calls;
}

function fromPython(python: string): Calls {
  const env = {
    ...process.env,
    CONEWALK: packagePath("bin/conewalk.js"),
    PYTHONPATH: packagePath("bindings/python/src"),
  };
  return JSON.parse(
    execFileSync(python, [packagePath("bench/calls.py"), String(SOLVES)], {
      env,
      encoding: "utf8",
    }),
  ) as Calls;
}

function print(caller: string, { times, megabytes }: Calls): void {
  const milliseconds = (values: number[], share: number) =>
    (1000 * values.sort((a, b) => a - b)[Math.floor(share * values.length)]).toFixed(2);
  const [own, extra] = [
    times.map(([, seconds]) => seconds),
    times.map(([whole, seconds]) => whole - seconds),
  ];
  console.log(
    `${caller}: the median solve takes ${milliseconds(own, 0.5)} ms, and its call ${milliseconds(extra, 0.5)} ms more ` +
      `(${milliseconds(extra, 0.99)} ms at the 99th percentile).\n  MB after each thousand: ${megabytes.map(Math.round).join(" ")}`,
  );
}

/** What a call costs beyond the solve, for a 2×2 problem, and whether memory stays flat. */
export async function benchmarkCalls(python: string): Promise<void> {
  print("JavaScript", await fromJavaScript());
  print("Python", fromPython(python));
}
