import { total } from "../arrays/arithmetic.ts";
import { column, realData, scalar } from "../arrays/array.ts";
import { type Entry, isAffine, modulus, subtract } from "../arrays/scalar.ts";
import { type Cone, nonnegativeCone, powerCone } from "../cones.ts";
import { apply, boundAbove, type Caller, newUnknown, normCones } from "./epigraphs.ts";

// Functions that the power cone describes.

/** xᵖ for x ≥ 0, and for any p but 0 and 1. Elsewhere it is infinite, as CVX's pow_p is. */
export function realPower(caller: Caller, x: Entry, p: number): Entry {
  const curvature = p > 0 && p < 1 ? -1 : 1;
  return apply(caller, [scalar(x)], {
    ...{ curvature, isNonnegative: true },
    evaluate(numbers) {
      const [value] = realData(numbers, caller.name).items;
      return value < 0 ? curvature * Infinity : value ** p;
    },
    cones(t) {
      if (p < 0) return [powerCone(1 / (1 - p), t, x, 1)];
      if (p < 1) return [powerCone(p, x, 1, t)];
      const cones: Cone[] = caller.unknowns.isMagnitude(x) ? [] : [nonnegativeCone([x])];
      cones.push(powerCone(1 / p, t, 1, boundAbove(caller, x, cones)));
      return cones;
    },
  });
}

/** Something affine that is at least |x| wherever its own absolute value is taken. */
function underModulus(caller: Caller, x: Entry, cones: Cone[]): Entry {
  if (isAffine(x)) return caller.unknowns.isMagnitude(x) ? boundAbove(caller, x, cones) : x;
  const bound = newUnknown(caller);
  cones.push(...normCones(caller, [bound], [x]));
  return bound;
}

/** |x|ᵖ for p > 1. */
export function absolutePower(caller: Caller, x: Entry, p: number): Entry {
  return apply(caller, [scalar(x)], {
    ...{ curvature: 1, isNonnegative: true },
    evaluate: ({ items: [value] }) => modulus(value) ** p,
    cones(t) {
      const cones: Cone[] = [];
      cones.push(powerCone(1 / p, t, 1, underModulus(caller, x, cones)));
      return cones;
    },
  });
}

/** For 1 < p < ∞: each |xᵢ|ᵖ is at most its share of t, times tᵖ⁻¹. */
export function pNorm(caller: Caller, entries: Entry[], p: number): Entry {
  return apply(caller, [column(entries)], {
    ...{ curvature: 1, isNonnegative: true },
    evaluate: ({ items }) => items.reduce<number>((sum, x) => sum + modulus(x) ** p, 0) ** (1 / p),
    cones(t) {
      const shares = entries.map(() => newUnknown(caller));
      const cones: Cone[] = [nonnegativeCone([subtract(t, total(shares))])];
      entries.forEach((x, k) =>
        cones.push(powerCone(1 / p, shares[k], t, underModulus(caller, x, cones))),
      );
      return cones;
    },
  });
}
