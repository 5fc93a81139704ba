import { isNumeric, type MatValue, toDense, tripletsOf } from "../formats/mat/values.ts";
import { sumOfLimbs } from "../problem/exact.ts";
import type { Iteration } from "../problem/result.ts";
import { iterateLimbs } from "../run/iterates.ts";
import type { AtHand } from "../run/execute.ts";
import type { ServedIterate, SolutionPart } from "./messages.ts";
import { LARGEST_DENSE_ANSWER } from "../problem/factored-point.ts";

/** Given its `limbs`, each number also comes as the text of their sum. */
export function partOf(value: MatValue, limbs?: MatValue[]): SolutionPart {
  if (value.kind === "cell")
    return value.cells.map((cell, k) =>
      partOf(
        cell,
        limbs?.flatMap((limb) => (limb.kind === "cell" ? limb.cells[k] : [])),
      ),
    );
  const [{ dimensions, real, imaginary, isVector }, ...layers] = [value, ...(limbs ?? [])].map(
    (each) => {
      if (each.kind === "sparse" && Math.min(...each.dimensions) > LARGEST_DENSE_ANSWER)
        return tripletsOf(each);
      if (isNumeric(each)) return toDense(each);
      throw new TypeError(`a solution holds no ${each.kind}`);
    },
  );
  const textsOf = (side: "real" | "imaginary") =>
    Array.from(real, (_, k) => textOf(layers.map((layer) => layer[side]?.[k] ?? 0)));
  return {
    ...{ dimensions: isVector ? [real.length] : dimensions, real, imaginary },
    ...(limbs && { realText: textsOf("real"), imaginaryText: imaginary && textsOf("imaginary") }),
  };
}

function textOf(limbs: number[]): string {
  const isPlain = limbs.length === 1 || limbs[0] === 0 || !limbs.every(Number.isFinite);
  return isPlain ? String(limbs[0]) : sumOfLimbs(limbs).toString(2 + 16 * limbs.length);
}

/** Undefined for a row from before a checkpoint. */
export function iterateOf(
  { opened, readPoint }: AtHand,
  { tau, kappa }: Pick<Iteration, "tau" | "kappa">,
  withDigits = false,
): ServedIterate | undefined {
  if (!opened || !readPoint) return undefined;
  const limbs = iterateLimbs(opened, readPoint());
  const parts = Object.entries(limbs[0]).map(
    ([name, value]) =>
      [name, partOf(value, withDigits ? limbs.map((limb) => limb[name]) : undefined)] as const,
  );
  return { tau, kappa, parts: Object.fromEntries(parts) };
}
