import { exactSlack, withNumbers, written } from "../problem/exact.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import type { Noise } from "../verify/noise/noise.ts";
import { count } from "./reduction.ts";

/** Which of the data an attempt leaves out. */
export interface Reading {
  /** `suspect` drops the numbers that may stand for zero, as well as those that certainly do. */
  noise: "kept" | "certain" | "suspect";
  dropsLooseBounds: boolean;
}

export const AS_WRITTEN: Reading = { noise: "kept", dropsLooseBounds: false };

/** The problem under one reading. It has the same blocks, so its points are the original's too. */
export interface Read {
  problem: Problem;
  notes: string[];
  /** The numbers of the original that may stand for zero, and are still there. */
  suspects: number[];
  /** The entries of the original that belong to the loose bounds that were dropped. */
  loose: number[];
}

export function read(original: Problem, reading: Reading, noise: Noise, bounds: number[]): Read {
  const { certain, suspect } = noise;
  const [zeros, suspects] = {
    kept: [[], [...certain, ...suspect]],
    certain: [certain, suspect],
    suspect: [[...certain, ...suspect], []],
  }[reading.noise];
  const loose = reading.dropsLooseBounds ? bounds : [];
  const notes = [
    zeros.length > 0 &&
      `Read ${count(zeros.length, "number")} as zero, since they look like rounding errors: in ${noise.placesOf(zeros)}.`,
    loose.length > 0 && "Solved without the loose bounds, and checked them afterwards.",
  ].filter((note) => note !== false);
  return { problem: without(original, [...zeros, ...loose]), notes, suspects, loose };
}

/** Gives Y its values in the loose bounds, and returns that part of it alone. */
export function fillInBounds(problem: Problem, loose: number[], point: Point, tau: 0 | 1) {
  const { block, row, column } = problem.entries;
  const packing = new Packing(problem.blocks);
  const indices = new Set(loose.map((e) => packing.index(block[e], row[e], column[e])));
  const [limbs, part] = [limbsOf(point), new Float64Array(packing.length)];
  for (const [index, value] of exactSlack(problem, tau, written(point, "y"), indices)) {
    value.split(limbs.length).forEach((limb, k) => (limbs[k].Y[index] = limb));
    part[index] = point.Y[index];
  }
  return part;
}

/** The numbers are counted through `entries`, and on through b. */
function without(problem: Problem, numbers: number[]): Problem {
  if (numbers.length === 0) return problem;
  const { length } = problem.entries.value;
  const isZero = new Uint8Array(length + problem.b.length);
  for (const k of numbers) isZero[k] = 1;
  return withNumbers(
    problem,
    (e) => !isZero[e],
    (i) => !isZero[length + i],
  );
}
