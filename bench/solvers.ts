import { isMatrix } from "../src/cones/kinds.ts";
import { readFileSync, writeFileSync } from "node:fs";
import { parseSolution } from "../src/formats/solution.ts";
import { packagePath } from "../src/package-root.ts";
import { Packing, type Point, zeroPoint } from "../src/problem/point.ts";
import type { Problem } from "../src/problem/problem.ts";
import { type Result, worstError } from "../src/problem/result.ts";
import { measure } from "./process.ts";

export interface Solver {
  name: string;
  /** Each count is tried, and the best time stands. */
  threadCounts: number[];
  /** At default settings. The solution is written only when a path is given for it. */
  command(problem: string, folder: string, threads: number, solution?: string): string[];
  readSolution(path: string, problem: Problem): Point;
  /** Matches each iteration's line of output, and captures its number. */
  iterationLine: RegExp;
}

const readSol = (path: string, problem: Problem) =>
  parseSolution(path, readFileSync(path), problem);

export const CONEWALK: Solver = {
  name: "Conewalk",
  threadCounts: [2],
  command: (problem, _folder, _threads, solution) => [
    ...[process.execPath, packagePath("bin/conewalk.js"), "solve", problem],
    ...(solution ? ["--solution", solution] : []),
  ],
  readSolution: readSol,
  iterationLine: /^Iterations +(\d+)/gm,
};

/** One run of a file in any format, with the errors that it reports itself. Undefined if cut off. */
export function runConewalk(path: string, folder: string, cap?: number) {
  const run = measure([...CONEWALK.command(path, folder, 2), "--json"], folder, 2, cap);
  if (run.seconds === Infinity) return undefined;
  const result = JSON.parse(run.output) as Result;
  const error = result.certificateError ?? worstError(result);
  return { ...run, result, iterations: result.iterations.length - 1, error };
}

export const PEERS: Solver[] = [
  {
    name: "CSDP",
    threadCounts: [2, 1],
    command: (problem, _folder, _threads, solution) => [
      "csdp",
      problem,
      ...(solution ? [solution] : []),
    ],
    readSolution: readSol,
    iterationLine: /^Iter: *(\d+)/gm,
  },
  {
    name: "SDPA",
    threadCounts: [2, 1],
    command(problem, folder, threads, solution) {
      // SDPA's default parameters; only the last four lines, which say what to print, differ.
      const print = solution ? "%+.17e" : "NOPRINT";
      const parameters = [
        100,
        1e-7,
        1e2,
        2,
        -1e5,
        1e5,
        0.1,
        0.2,
        0.9,
        1e-7,
        print,
        print,
        print,
        "%+10.16e",
      ];
      writeFileSync(`${folder}/param.sdpa`, parameters.map((value) => `${value} x\n`).join(""));
      return [
        "sdpa",
        "-ds",
        problem,
        "-o",
        solution ?? "out.txt",
        "-p",
        "param.sdpa",
        "-numThreads",
        `${threads}`,
      ];
    },
    readSolution: readSdpaOutput,
    iterationLine: /Iteration = *(\d+)/g,
  },
  {
    name: "DSDP",
    threadCounts: [2, 1],
    command: (problem, _folder, _threads, solution) => [
      "dsdp5",
      problem,
      ...(solution ? ["-save", solution] : []),
    ],
    readSolution: readSol,
    iterationLine: /^(\d+) +-?\d\.\d+e/gm,
  },
];

/** SDPA prints xVec, then xMat and yMat with every entry of every block. */
function readSdpaOutput(path: string, problem: Problem): Point {
  const text = readFileSync(path, "latin1");
  const numbers = /[+-]\d\.\d+e[+-]\d+/g;
  numbers.lastIndex = text.indexOf("xVec");
  const next = () => Number(numbers.exec(text)?.[0]);
  const point = zeroPoint(problem);
  const packing = new Packing(problem.blocks);
  point.y.forEach((_, i) => (point.y[i] = -next()));
  for (const matrix of [point.Y, point.X])
    problem.blocks.forEach(({ kind, order }, block) => {
      for (let i = 0; i < order; i++)
        for (let j = isMatrix({ kind }) ? 0 : i; j < (isMatrix({ kind }) ? order : i + 1); j++)
          matrix[packing.index(block, Math.min(i, j), Math.max(i, j))] = next();
    });
  return point;
}
