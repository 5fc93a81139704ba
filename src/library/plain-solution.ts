import type { SolutionPart } from "../serve/messages.ts";
import type { Solution, Value } from "./types.ts";

/** What a saved MAT-file would hold, as plain arrays. */
export function plainSolution(parts: Record<string, SolutionPart>): Solution {
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, plain(part)]));
}

function plain(part: SolutionPart): Value {
  if (Array.isArray(part)) return part.map(plain);
  const { dimensions, real, imaginary } = part;
  const [height, width] = dimensions;
  const shaped = (numbers: Float64Array): Value =>
    dimensions.length === 1
      ? Array.from(numbers)
      : Array.from({ length: height }, (_, i) =>
          Array.from({ length: width }, (_, j) => numbers[i + j * height]),
        );
  return imaginary ? { real: shaped(real), imaginary: shaped(imaginary) } : shaped(real);
}
