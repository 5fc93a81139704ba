import { InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { elementCount, isNumeric, type MatValue, type NumericArray, toDense } from "./values.ts";

/** Named values of a MAT-file, with the checks that problem data needs. */
export class Scope {
  constructor(
    readonly fileName: string,
    private readonly values: ReadonlyMap<string, MatValue>,
  ) {}

  /** The fields of a single struct. */
  static ofStruct(fileName: string, value: MatValue | undefined): Scope | undefined {
    if (value?.kind !== "struct" || elementCount(value) !== 1) return undefined;
    return new Scope(fileName, new Map([...value.fields].map(([name, [field]]) => [name, field])));
  }

  get(name: string): MatValue | undefined {
    return this.values.get(name);
  }

  /** The first of these names that is there. */
  choose(...names: string[]): string | undefined {
    return names.find((name) => this.values.has(name));
  }

  error(reason: string): InputError {
    return new InputError(reason, this.fileName);
  }

  /** `label` is the value as MATLAB would refer to it, such as K.s or At{2}. */
  matrix(label: string, value = this.get(label)): NumericArray {
    if (!value) throw this.error(`${label} is missing`);
    if (!isNumeric(value) || value.dimensions.length > 2)
      throw this.error(`${label} must be a matrix of numbers, but is ${describe(value)}`);
    if (!value.real.every(Number.isFinite) || value.imaginary?.every(Number.isFinite) === false)
      throw this.error(`${label} holds NaN or Inf`);
    return value;
  }

  vector(label: string, value = this.get(label)): NumericArray {
    const array = this.matrix(label, value);
    if (Math.min(...array.dimensions) > 1)
      throw this.error(`${label} must be a vector, but is ${describe(array)}`);
    return array;
  }

  /** Whole numbers from 0 to `most`, without the zeros; none when the value is absent. */
  counts(label: string, value: MatValue | undefined, most: number): number[] {
    if (!value) return [];
    const array = this.vector(label, value);
    if (elementCount(array) > LIMITS.cones)
      throw this.error(`${label} is longer than the limit of ${LIMITS.cones}`);
    const numbers = Array.from(toDense(array).real).filter((number) => number !== 0);
    const wrong = numbers.find(
      (number) => !Number.isInteger(number) || number < 0 || number > most,
    );
    if (wrong !== undefined)
      throw this.error(
        `${label} holds ${wrong}, but must hold whole numbers up to the limit of ${most}`,
      );
    return numbers;
  }
}

export function describe({ kind, dimensions }: MatValue): string {
  const nouns = {
    dense: "array",
    sparse: "array",
    text: "text",
    cell: "cell array",
    struct: "struct",
    opaque: "object",
  };
  return `a ${dimensions.join("×")} ${nouns[kind]}`;
}
