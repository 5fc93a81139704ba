import { InputError } from "../../../problem/input-error.ts";
import type { Adviser } from "../../../problem/rule.ts";
import type { Band } from "./step-band.ts";

export function ruleError({ name, iteration }: Adviser, what: string): InputError {
  return new InputError(`in iteration ${iteration + 1}, the rule ${name} ${what}`);
}

/** Checks what a rule has returned. Without a `shortfall`, the length is left to the method. */
export function readChoice(
  choice: unknown,
  band: Band,
  adviser: Adviser,
): { shortfall?: number; sigma: number } {
  const given = typeof choice === "number" ? { alpha: choice } : { ...(choice as object) };
  const { alpha, shortfall, sigma = 0, ...others } = given as Record<string, unknown>;
  if (
    Object.keys(given).length === 0 ||
    Object.keys(others).length > 0 ||
    (alpha !== undefined && shortfall !== undefined)
  )
    throw ruleError(
      adviser,
      `returned ${JSON.stringify(choice)}; expected a number α, or sigma with perhaps one of alpha and shortfall`,
    );
  const checked = (name: string, value: unknown, excluded: 0 | 1) => {
    if (typeof value === "number" && value >= 0 && value <= 1 && value !== excluded) return value;
    throw ruleError(
      adviser,
      `chose ${name} = ${String(value)}, which is not in ${excluded ? "[0, 1)" : "(0, 1]"}`,
    );
  };
  return {
    sigma: checked("sigma", sigma, 1),
    shortfall:
      alpha !== undefined
        ? shortfallOf(checked("alpha", alpha, 0), band)
        : shortfall === undefined
          ? undefined
          : checked("shortfall", shortfall, 1),
  };
}

/** An α that lies in the band as far as a double can tell is taken to lie in it. */
function shortfallOf(alpha: number, { shortfall1, shortfall2 }: Band): number {
  if (alpha === 1 - shortfall1) return shortfall1;
  if (alpha === 1 - shortfall2) return shortfall2;
  const isWithin = alpha > 1 - shortfall1 && alpha < 1 - shortfall2;
  return isWithin ? Math.min(Math.max(1 - alpha, shortfall2), shortfall1) : 1 - alpha;
}

/**
 * 1 − α for the step that (34) becomes with a centring parameter: the largest α up to 1 with
 * (1 − α)β₁ + α²δ ≤ β₂(1 − α + ασ), which is sure to stay in the wide neighbourhood.
 */
export function safeShortfall(delta: number, sigma: number, beta1: number, beta2: number): number {
  // In t = 1 − α, that is δt² − bt + c ≤ 0.
  const [b, c] = [2 * delta + beta2 - beta1 - beta2 * sigma, delta - beta2 * sigma];
  return c <= 0 ? 0 : (2 * c) / (b + Math.sqrt(b ** 2 - 4 * delta * c));
}
