import { countOf, type Numeric, numeric, sizeText } from "./arrays/array.ts";
import { type Affine, combine, type Linear } from "./arrays/linear.ts";
import { fromParts } from "./arrays/scalar.ts";
import { grouped, MODEL_LIMITS } from "./limits.ts";
import { Mistake, nearest, PastLimit } from "./mistake.ts";
import type { Owner, Unknowns } from "./unknowns.ts";

export interface Structure {
  /** The sign with which the lower triangle repeats the upper. */
  mirror?: 1 | -1;
  /** Whether it repeats it conjugated. */
  conjugates?: boolean;
  isComplex?: boolean;
  /** How many diagonals below and above the main one may be nonzero. */
  band?: [below: number, above: number];
  isZero?: (i: number, j: number) => boolean;
  /** Entries with the same key are equal. */
  key?: (i: number, j: number) => number;
}

/** By their names in CVX. */
const STRUCTURES = new Map<string, Structure>([
  ["symmetric", { mirror: 1 }],
  ["semidefinite", { mirror: 1, conjugates: true }],
  ["hermitian", { mirror: 1, conjugates: true, isComplex: true }],
  ["skew_symmetric", { mirror: -1 }],
  ["complex", { isComplex: true }],
  ["diagonal", { band: [0, 0] }],
  ["scaled_identity", { band: [0, 0], key: () => 0 }],
  ["tridiagonal", { band: [1, 1] }],
  ["lower_triangular", { band: [Infinity, 0] }],
  ["upper_triangular", { band: [0, Infinity] }],
  ["banded", {}],
  ["toeplitz", { key: (i, j) => j - i }],
  ["hankel", { key: (i, j) => i + j }],
  ["nonnegative", {}],
  ["full", {}],
]);

const REFUSALS = new Map([
  ["integer", "remove it to solve the relaxation"],
  ["binary", "remove it, and bound the variable by 0 and 1, to solve the relaxation"],
]);

export const ATTRIBUTES = [...STRUCTURES.keys()];
export const isAttribute = (word: string): boolean => STRUCTURES.has(word) || REFUSALS.has(word);

/** `operands` are those of `banded`. */
export function structureOf(name: string, dims: number[], operands: number[] = []): Structure {
  const structure = STRUCTURES.get(name);
  if (REFUSALS.has(name))
    throw new Mistake(`${name} variables are not supported; ${REFUSALS.get(name)}`);
  if (!structure) {
    const near = nearest(name, STRUCTURES.keys());
    const remedy = near ? `did you mean ${near}?` : "to declare several, write variables";
    throw new Mistake(`${name} is not an attribute of a variable; ${remedy}`);
  }
  if (structure.mirror && dims[0] !== dims[1])
    throw new Mistake(
      `a ${name} variable must be square, but this is ${sizeText(dims)}; give both sizes, as in (${dims[0]},${dims[0]})`,
    );
  const [below = 0, above = below] = operands;
  return name === "banded" ? { band: [below, above] } : structure;
}

/** An array of new unknowns, one for each real number that the structures leave free. */
export function newVariable(
  unknowns: Unknowns,
  owner: Owner,
  dims: number[],
  structures: Structure[],
): Numeric {
  const mirrors = new Set(structures.flatMap(({ mirror }) => mirror ?? []));
  const keys = structures.flatMap(({ key }) => key ?? []);
  if (mirrors.size > 1 || keys.length > 1)
    throw new Mistake(`the attributes of ${owner.name} contradict each other; keep one`);
  const [below, above] = [0, 1].map((side) =>
    Math.min(...structures.map(({ band }) => band?.[side] ?? Infinity)),
  );
  if (keys.length === 0 && below + above === Infinity && countOf(dims) > 2 * MODEL_LIMITS.unknowns)
    throw new PastLimit(
      `${owner.name} is ${sizeText(dims)}, past the limit of ${grouped(MODEL_LIMITS.unknowns)} scalar unknowns`,
    );
  const [rows, columns] = dims;
  const part = (mirror: number) => {
    const unknownAt = unknownsByKey(unknowns, owner);
    return numeric(dims, (index): Affine => {
      const [i, j] = [index % rows, Math.floor(index / rows) % columns];
      const inBand = (p: number, q: number) => p - q <= below && q - p <= above;
      if (!inBand(i, j) || (mirror && !inBand(j, i)) || (mirror === -1 && i === j)) return 0;
      if (structures.some(({ isZero }) => isZero?.(i, j))) return 0;
      const [p, q] = mirror && i > j ? [j, i] : [i, j];
      const unknown = unknownAt(
        Math.floor(index / (rows * columns)),
        keys.at(0)?.(p, q) ?? p + q * rows,
      );
      return mirror === -1 && i > j ? combine(-1, unknown) : unknown;
    });
  };
  const [mirror = 0] = mirrors;
  const real = part(mirror);
  if (!structures.some(({ isComplex }) => isComplex)) return real;
  const imaginary = part(structures.some(({ conjugates }) => conjugates) ? -mirror : mirror);
  return numeric(dims, (k) => fromParts(real.items[k], imaginary.items[k]));
}

function unknownsByKey(unknowns: Unknowns, owner: Owner): (page: number, key: number) => Linear {
  const pages: Map<number, Linear>[] = [];
  return (page, key) => {
    const made = (pages[page] ??= new Map());
    const unknown = made.get(key) ?? unknowns.add(owner);
    made.set(key, unknown);
    return unknown;
  };
}

/** A variable that has a name is reported under it. */
export function named(
  name: string | undefined,
  line: number,
  make: (owner: Owner) => Numeric,
): Numeric {
  const owner: Owner = name ? { name, line } : { name: "an unnamed one" };
  return (owner.value = make(owner));
}
