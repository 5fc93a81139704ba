import { uniformSequence } from "../src/script/random.ts";

/**
 * The strict Lyapunov model of a dense, stable system. The random part has its eigenvalues in about
 * the unit disc, which the diagonal shifts into the left half-plane.
 */
export function lyapunovModel(states = 60, seed = 2024): string {
  const uniform = uniformSequence(seed);
  const entry = (i: number, j: number) =>
    ((2 * uniform() - 1) * Math.sqrt(3 / states) - (i === j ? 1.25 : 0)).toFixed(6);
  const indices = [...Array(states).keys()];
  const rows = indices.map((i) => indices.map((j) => entry(i, j)).join(" "));
  return [
    `% Lyapunov stability of a dense system with ${states} states`,
    `A = [${rows.join("\n     ")}];`,
    `variable P(${states},${states}) symmetric`,
    "P > 0",
    "A'*P + P*A < 0",
    "",
  ].join("\n");
}
