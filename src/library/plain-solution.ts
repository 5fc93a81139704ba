import { isNumeric, type MatValue, toDense } from "../formats/mat/values.ts";
import type { Solution, Value } from "./types.ts";

/** What a saved MAT-file would hold, as plain arrays. */
export function plainSolution(variables: Record<string, MatValue>): Solution {
  return Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, plain(value)]));
}

function plain(value: MatValue): Value {
  if (value.kind === "cell") return value.cells.map(plain);
  if (!isNumeric(value)) throw new TypeError(`a solution holds no ${value.kind}`);
  const { dimensions, real, imaginary, isVector } = toDense(value);
  const [height, width] = dimensions;
  const shaped = (numbers: Float64Array): Value =>
    isVector
      ? Array.from(numbers)
      : Array.from({ length: height }, (_, i) =>
          Array.from({ length: width }, (_, j) => numbers[i + j * height]),
        );
  return imaginary ? { real: shaped(real), imaginary: shaped(imaginary) } : shaped(real);
}
