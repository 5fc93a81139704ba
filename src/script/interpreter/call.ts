import {
  asMatrix,
  asSize,
  asSquare,
  hasVariables,
  isVector,
  type Numeric,
  realData,
  sizeText,
} from "../../modelling/arrays/array.ts";
import type { Constant } from "../../modelling/arrays/scalar.ts";
import { Mistake, Unsupported } from "../../modelling/mistake.ts";
import type { Place, Steps } from "../../modelling/program.ts";
import type { Modeller } from "../../modelling/relations.ts";
import type { Unknowns } from "../../modelling/unknowns.ts";
import type { RandomNumbers } from "../random.ts";
import type { Sources } from "../syntax/sources.ts";
import { isOneLine } from "../values/letters.ts";
import {
  asConstant,
  asNumber,
  asNumeric,
  asReal,
  isVoid,
  type Site,
  type Value,
} from "../values/value.ts";
import type { Scope } from "./scope.ts";

/** What functions may use beyond their operands. */
export interface Surroundings extends Modeller {
  readonly sources: Sources;
  /** The names of the function that is running. */
  readonly scope: Scope;
  /** Whether comparisons stand alone as constraints just now, as in CVX. */
  readonly isModelling: boolean;
  readonly random: RandomNumbers;
  isBuiltIn(name: string): boolean;
  print(text: string): void;
  invoke(callee: Value, operands: Value[], site: Site): Steps<Value[]>;
}

/** One call of a built-in function, with checked access to its operands. */
export class Call {
  constructor(
    readonly name: string,
    readonly operands: Value[],
    readonly site: Site,
    readonly around: Surroundings,
  ) {}

  get unknowns(): Unknowns {
    return this.around.unknowns;
  }

  get outputs(): number {
    return Math.max(1, this.site.outputs);
  }

  get place(): Place {
    return this.around.placeOf(this.site);
  }

  has(k: number): boolean {
    return k < this.operands.length;
  }

  /** For an operand whose place `[]` may hold. */
  isSet(k: number): boolean {
    const operand = this.operands.at(k);
    return operand !== undefined && !isVoid(operand);
  }

  get hasVariables(): boolean {
    return this.operands.some((operand) => operand.kind === "numeric" && hasVariables(operand));
  }

  numeric(k: number): Numeric {
    const operand = this.operands[k];
    if (operand.kind === "object" && !operand.numbers) operand.refuse(this.name);
    return asNumeric(operand);
  }

  matrix(k: number): Numeric {
    return asMatrix(this.numeric(k), this.name);
  }

  vector(k: number): Numeric {
    const array = this.numeric(k);
    if (isVector(array) && array.items.length > 0) return array;
    throw new Mistake(`${this.name} needs a vector, but this is ${sizeText(array.dims)}`);
  }

  square(k: number): Numeric {
    return asSquare(this.numeric(k), this.name);
  }

  constant(k: number): Numeric<Constant> {
    return asConstant(this.numeric(k), this.name);
  }

  real(k: number): Numeric<number> {
    return asReal(this.numeric(k), this.name);
  }

  number(k: number): number {
    return asNumber(this.numeric(k), this.name);
  }

  /** May be negative, as the number of a diagonal is. */
  integer(k: number, otherwise = 0): number {
    if (!this.has(k)) return otherwise;
    const value = this.number(k);
    return Math.sign(value) * asSize(Math.abs(value), this.name);
  }

  /** Counted from 0. */
  dimension(k: number): number {
    const dimension = this.integer(k);
    if (dimension < 1 || dimension > MOST_DIMENSIONS)
      throw new Mistake(`${this.name} needs a dimension from 1 to ${MOST_DIMENSIONS}`);
    return dimension - 1;
  }

  /** Undefined when the operand is missing, or is not text. */
  text(k: number): string | undefined {
    const operand = this.operands.at(k);
    if (operand?.kind !== "text") return undefined;
    if (isOneLine(operand)) return operand.text;
    throw new Unsupported(`${this.name} supports text of one row only`);
  }

  requiredText(k: number): string {
    const given = this.text(k);
    if (given === undefined) throw new Mistake(`${this.name} needs text, in quotes`);
    return given;
  }

  /** One of the words that the function knows, so that no other is passed over in silence. */
  option<Word extends string>(k: number, ...words: Word[]): Word | undefined {
    const given = this.text(k);
    if (given === undefined) return undefined;
    const word = words.find((known) => known === given.toLowerCase());
    if (word) return word;
    throw new Mistake(
      `${this.name} does not support '${given}'${words.length > 0 ? `; it takes '${words.join("' or '")}'` : ""}`,
    );
  }

  /** The same, where nothing but a word may stand. */
  word<Word extends string>(k: number, ...words: Word[]): Word | undefined {
    if (this.has(k)) this.requiredText(k);
    return this.option(k, ...words);
  }

  /** The operands from `first` on, read as in `zeros(n)`, `zeros(m, n)` or `zeros([m n])`. */
  sizes(first = 0): number[] {
    const operands = this.operands.slice(first);
    const given =
      operands.length === 1
        ? realData(this.vector(first), this.name).items
        : operands.map((operand) => asNumber(operand, this.name));
    if (given.length > MOST_DIMENSIONS)
      throw new Mistake(`${this.name} takes sizes, and at most ${MOST_DIMENSIONS} of them`);
    const sizes = given.map((size) => asSize(size, this.name));
    return sizes.length > 1 ? sizes : [sizes[0] ?? 1, sizes[0] ?? 1];
  }
}

const MOST_DIMENSIONS = 16;

/** The fewest and most operands, and what gives the result or results. */
export type BuiltIn = [
  fewest: number,
  most: number,
  run: (call: Call) => Value | Value[] | Steps<Value[]>,
];

export type Library = Record<string, BuiltIn>;

export const ANY = Infinity;

export const unary = (run: BuiltIn[2]): BuiltIn => [1, 1, run];
export const binary = (run: BuiltIn[2]): BuiltIn => [2, 2, run];

/** What only picks among the entries of its operands, or moves them, leaves a mask a mask. */
export function likeOperands(call: Call, result: Numeric, count = 1): Numeric {
  return {
    ...result,
    logical: call.operands.slice(0, count).every((_, k) => call.numeric(k).logical),
  };
}

export function* callBuiltIn([fewest, most, run]: BuiltIn, call: Call): Steps<Value[]> {
  const { name, operands, outputs } = call;
  if (operands.length < fewest || operands.length > most) {
    const range = most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
    const allowed = fewest === most ? most : range;
    throw new Mistake(
      `${name} takes ${allowed} operand${(most === Infinity ? fewest : most) === 1 ? "" : "s"}, but has ${operands.length}`,
    );
  }
  const results = run(call);
  if ("kind" in results) return [results];
  return (Array.isArray(results) ? results : yield* results).slice(0, outputs);
}
