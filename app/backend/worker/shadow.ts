import { pairFile } from "../../../src/formats/problem-file.ts";
import { completeOptions } from "../../../src/problem/check-options.ts";
import { EntryList } from "../../../src/problem/entry-list.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import type { XY } from "../../../src/report/figures/figure.ts";
import { openRecipe } from "../../../src/run/open-recipe.ts";
import type { FileRecipe } from "../../../src/run/request.ts";
import { solve } from "../../../src/solver/solve.ts";
import type { Shadow } from "../protocol.ts";

type Frame = [XY, XY];

const OPTIONS = { method: "mehrotra", precision: "double", tolerance: 1e-6, maxIterations: 60 };
const MOST_SOLVES = 120;
/** How far the true edge may lie from the outline, as a share of the outline's size. */
const FLATNESS = 1.5e-3;

export async function findShadow(job: { source: FileRecipe; variables: XY; frame: Frame }) {
  return shadowOf((await openRecipe({ file: job.source })).file.problem, job.variables, job.frame);
}

/**
 * The projection of {y : C − Aᵀy ⪰ 0} on two variables, within a frame. Each corner is the
 * farthest feasible point in some direction; an edge is split for as long as its own normal leads
 * to a point beyond it.
 */
export async function shadowOf(problem: Problem, variables: XY, frame: Frame): Promise<Shadow> {
  const framed = withFrame(problem, variables, frame);
  const extremes: XY[] = [];
  for (const direction of [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ] as XY[]) {
    const point = await farthest(framed, variables, direction);
    if (point) extremes.push(point);
  }
  const span = (k: 0 | 1) =>
    Math.max(...extremes.map((p) => p[k])) - Math.min(...extremes.map((p) => p[k]));
  const size = ([0, 1] as const).map((k) => Math.max(span(k), 1e-3 * (frame[k][1] - frame[k][0])));

  const outline = [...extremes];
  const open = extremes.map((from, k) => [from, extremes[(k + 1) % extremes.length]]);
  for (let solves = 0; open.length > 0 && solves < MOST_SOLVES; solves++) {
    const [from, to] = open.shift()!;
    const [dx, dy] = [0, 1].map((k) => (to[k] - from[k]) / size[k]);
    const length = Math.hypot(dx, dy);
    if (length < 4 * FLATNESS) continue;
    const normal: XY = [dy / length / size[0], -dx / length / size[1]];
    const point = await farthest(framed, variables, normal);
    if (!point || normal[0] * (point[0] - from[0]) + normal[1] * (point[1] - from[1]) < FLATNESS)
      continue;
    outline.splice(outline.indexOf(from) + 1, 0, point);
    open.push([from, point], [point, to]);
  }
  const isOnFrame = (point: XY) =>
    frame.some((ends, k) =>
      ends.some((end) => Math.abs(point[k] - end) < 1e-3 * (ends[1] - ends[0])),
    );
  return { outline, clipped: outline.some(isOnFrame) };
}

async function farthest(framed: Problem, variables: XY, direction: XY): Promise<XY | undefined> {
  const b = new Float64Array(framed.b.length);
  variables.forEach((variable, k) => (b[variable] = direction[k] / Math.hypot(...direction)));
  const { result, point } = await solve(pairFile({ ...framed, b }), completeOptions(OPTIONS));
  // A set without an interior is not solved to full accuracy, but well enough to draw.
  const isUsable =
    result.certificateError === null && result.dimacs.every((e) => Math.abs(e) < 1e-3);
  return isUsable ? [point.y[variables[0]], point.y[variables[1]]] : undefined;
}

/** Adds low ≤ y ≤ high for the two variables, as a diagonal block of C − Aᵀy. */
function withFrame({ blocks, b, entries }: Problem, variables: XY, frame: Frame): Problem {
  const list = new EntryList();
  entries.value.forEach((value, e) =>
    list.addAsIs(entries.matrix[e], entries.block[e], entries.row[e], entries.column[e], value),
  );
  const add = (matrix: number, row: number, value: number) =>
    list.add(matrix, blocks.length, row, row, value);
  variables.forEach((variable, k) => {
    const [low, high] = frame[k];
    add(0, 2 * k, -low);
    add(variable + 1, 2 * k, -1);
    add(0, 2 * k + 1, high);
    add(variable + 1, 2 * k + 1, 1);
  });
  return { blocks: [...blocks, { kind: "diagonal", order: 4 }], b, entries: list.toEntries() };
}
