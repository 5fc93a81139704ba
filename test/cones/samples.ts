import { addon, nativeBlocks } from "../../src/native/addon.ts";

const spectral = (x, block) =>
  -addon()
    .eigenvalues(nativeBlocks([block]), x)
    .reduce((sum, value) => sum + Math.log(value), 0);
const exponential = ([a, b, c]) => -Math.log((b * Math.log(a / b) - c) * a * b);
const power = ([a, b, c], { exponent: p }) =>
  -Math.log((a ** (2 * p) * b ** (2 - 2 * p) - c * c) * a ** (1 - p) * b ** p);

/** For each kind, some sizes, and its barrier written out plainly. Those with no cone have none. */
export const SAMPLES = {
  semidefinite: { sizes: [{ order: 1 }, { order: 4 }], barrier: spectral },
  diagonal: { sizes: [{ order: 3 }], barrier: spectral },
  free: { sizes: [] },
  quadratic: { sizes: [{ order: 2 }, { order: 4 }, { order: 12 }], barrier: spectral },
  rotated: { sizes: [{ order: 3 }, { order: 12 }], barrier: spectral },
  exponential: { sizes: [{ order: 3 }], barrier: exponential },
  "dual-exponential": {
    sizes: [{ order: 3 }],
    barrier: ([a, b, c]) => exponential([a, -c, c - b]),
  },
  power: { sizes: [0.03, 0.5, 0.8].map((exponent) => ({ order: 3, exponent })), barrier: power },
  "dual-power": {
    sizes: [0.2, 0.97].map((exponent) => ({ order: 3, exponent })),
    barrier: ([a, b, c], block) => power([a / block.exponent, b / (1 - block.exponent), c], block),
  },
  squares: { sizes: [] },
  hermitian: { sizes: [{ order: 1 }, { order: 2 }, { order: 4 }], barrier: spectral },
};
