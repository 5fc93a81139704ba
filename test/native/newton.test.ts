import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { degree, diagonalLength } from "../../src/cones/kinds.ts";
import { isQuadratic } from "../../src/presolve/arrows.ts";
import { Random } from "../../src/generate/random.ts";
import { openWorkspace, readStart } from "../../src/native/open-workspace.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { Packing } from "../../src/problem/point.ts";
import { totalOrder } from "../../src/problem/problem.ts";
import { naiveStep, squaredDistance, toFull, toPacked } from "./newton-reference.ts";

const block = (kind, order) => ({ kind, order });
const SHAPES = [
  { name: "one dense block", blocks: [block("semidefinite", 4)], m: 5, percent: 100 },
  { name: "one sparse block", blocks: [block("semidefinite", 8)], m: 7, percent: 8 },
  {
    name: "semidefinite, diagonal and free blocks",
    blocks: [
      block("semidefinite", 3),
      block("diagonal", 3),
      block("free", 2),
      block("semidefinite", 2),
    ],
    m: 6,
    percent: 60,
  },
  {
    name: "short quadratic cones, plain and rotated",
    blocks: [
      block("quadratic", 3),
      block("rotated", 4),
      block("quadratic", 2),
      block("rotated", 2),
    ],
    m: 5,
    percent: 70,
  },
  {
    name: "long quadratic cones among other blocks",
    blocks: [
      block("quadratic", 10),
      block("semidefinite", 2),
      block("free", 1),
      block("rotated", 9),
    ],
    m: 7,
    percent: 50,
  },
  {
    name: "cones and rows that hold nearly the same unknowns",
    blocks: [block("quadratic", 9), block("quadratic", 9), block("diagonal", 8)],
    m: 19,
    percent: 92,
  },
];
/** A short step, so that it stays in the cones. */
const ALPHA = 2 ** -6;

function instance({ blocks, m, percent }, model) {
  const random = new Random(m);
  const number = () => random.nonzero(1000) / 1000;
  const packing = new Packing(blocks);
  const list = new EntryList();
  const [C, ...A] = Array.from({ length: m + 1 }, (_, matrix) => {
    const packed = new Float64Array(packing.length);
    packing.forEach((index, k, i, j) => {
      if (random.below(100) < percent || index === matrix || blocks[k].kind === "free")
        list.add(matrix, k, i, j, (packed[index] = number()));
    });
    return packed;
  });
  const b = Float64Array.from(A, number);
  const definite = () => {
    const root = toFull(blocks, Float64Array.from(C, number));
    return toPacked(blocks, root.mmul(root).add(Matrix.eye(totalOrder(blocks))));
  };
  const [X, Y] = [definite(), definite()];
  packing.forEach(
    (index, k) => blocks[k].kind === "free" && ([X[index], Y[index]] = [number(), 0]),
  );
  // The diagonal of a quadratic cone must outweigh the rest.
  packing.forEach((index, k, i) => {
    if (!isQuadratic(blocks[k])) return;
    for (const part of [X, Y]) part[index] = number() + (i < diagonalLength(blocks[k]) ? 3.5 : 0);
  });
  const pair = model === "homogeneous" ? { tau: 0.8, kappa: 1.7 } : { tau: 1, kappa: 0 };
  return {
    data: { blocks, C, A, b },
    problem: { blocks, b, entries: list.toEntries() },
    start: { X, y: b.map(number), Y, ...pair },
  };
}

const flat = ({ X, y, Y, tau, kappa = 0 }) => [...X, ...y, ...Y, tau, kappa];

const PREDICTOR = { target: 0, primalShare: 1, dualShare: 1, secondOrder: false, allowedError: 0 };
const CENTRING = { ...PREDICTOR, target: 1.5, primalShare: 0, dualShare: 0 };
const COMBINED = { ...PREDICTOR, target: 0.4, primalShare: 0.9, dualShare: 0.6, secondOrder: true };

/** What the paper's method reads: μ, the centrality, δ, and the quartic along the predictor. */
function expectDeviation(workspace, { blocks }, start, step, model) {
  const homogeneous = model === "homogeneous";
  const mu =
    (new Packing(blocks).inner(start.X, start.Y) + start.tau * start.kappa) /
    (degree(blocks) + Number(homogeneous));
  expect(workspace.measure().mu / mu).toBeCloseTo(1, 12);
  expect(workspace.centrality()).toBeCloseTo(
    Math.sqrt(squaredDistance(blocks, start, mu, homogeneous)) / mu,
    9,
  );
  const { delta, quartic } = workspace.deviation();
  expect((delta * mu) / step.productNorm).toBeCloseTo(1, 9);
  for (const alpha of [0.2, 0.5, 0.8, 1]) {
    const [X, Y] = ["X", "Y"].map((part) =>
      start[part].map((value, k) => value + alpha * step[part][k]),
    );
    const moved = {
      X,
      Y,
      tau: start.tau + alpha * step.tau,
      kappa: start.kappa + alpha * step.kappa,
    };
    const value = quartic.reduce((sum, c, k) => sum + c * (1 - alpha) ** k * alpha ** (4 - k), 0);
    expect(
      (value * mu ** 2) / squaredDistance(blocks, moved, (1 - alpha) * mu, homogeneous),
    ).toBeCloseTo(1, 7);
  }
}

describe.each(SHAPES)("on $name", (shape) => {
  const cases = DIRECTIONS.flatMap((direction) =>
    ["homogeneous", "fixed-tau"].map((model) => ({ direction, model })),
  );

  test.each(cases)("$direction solves the whole Newton system of the $model model", (choice) => {
    const { data, problem, start } = instance(shape, choice.model);
    const predictor = naiveStep(data, start, choice, PREDICTOR);
    const sequences = [
      [[PREDICTOR], predictor],
      [[CENTRING], naiveStep(data, start, choice, CENTRING)],
      [[PREDICTOR, COMBINED], naiveStep(data, start, choice, COMBINED, predictor)],
    ];
    for (const precision of ["double", "double-double", "quad-double"])
      for (const [requests, truth] of sequences) {
        const workspace = openWorkspace({
          problem,
          start: { ...start, kappa: start.kappa || undefined },
          precision,
          ...choice,
        });
        try {
          workspace.factor();
          for (const request of requests) workspace.findStep(request);
          if (truth === predictor) expectDeviation(workspace, problem, start, truth, choice.model);
          let alpha = ALPHA;
          while (!workspace.move(1 - alpha, 1 - alpha)) alpha /= 4;
          const [before, after, step] = [start, readStart(workspace), truth].map(flat);
          const error = Math.hypot(
            ...step.map((value, k) => (after[k] - before[k]) / alpha - value),
          );
          expect(error / Math.hypot(...step), precision).toBeLessThan(1e-10);
        } finally {
          workspace.dispose();
        }
      }
  });
});
