import type { ServedIterate, SolutionPart } from "../serve/messages.ts";
import type { Iterate, Solution, Value } from "./types.ts";

/** What a saved MAT-file would hold, as plain arrays. */
export function plainSolution(parts: Record<string, SolutionPart>): Solution {
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [name, plain(part) as Value]),
  );
}

export function plainIterate({ tau, kappa, parts }: ServedIterate): Iterate {
  const texts = () => Object.entries(parts).map(([name, part]) => [name, plain(part, true)]);
  const hasDigits = !Array.isArray(parts.y) && parts.y.realText;
  const digits = hasDigits && { digits: Object.fromEntries(texts()) as unknown };
  return { tau, kappa, ...plainSolution(parts), ...digits } as unknown as Iterate;
}

function plain(part: SolutionPart, asText = false): unknown {
  if (Array.isArray(part)) return part.map((block) => plain(block, asText));
  const { dimensions } = part;
  const [real = [], imaginary] = asText
    ? [part.realText, part.imaginaryText]
    : [part.real, part.imaginary];
  const [height, width] = dimensions;
  const shaped = (numbers: ArrayLike<number | string>) =>
    dimensions.length === 1
      ? Array.from(numbers)
      : Array.from({ length: height }, (_, i) =>
          Array.from({ length: width }, (_, j) => numbers[i + j * height]),
        );
  return imaginary ? { real: shaped(real), imaginary: shaped(imaginary) } : shaped(real);
}
