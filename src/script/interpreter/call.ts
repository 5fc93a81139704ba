import {
  asMatrix,
  asSize,
  asSquare,
  hasVariables,
  type Numeric,
} from "../../modelling/arrays/array.ts";
import type { Constant } from "../../modelling/arrays/scalar.ts";
import { Mistake, type Span } from "../../modelling/mistake.ts";
import type { Place, Steps } from "../../modelling/program.ts";
import type { Unknowns } from "../../modelling/unknowns.ts";
import type { Sources } from "../syntax/sources.ts";
import { asConstant, asNumber, asNumeric, asReal, isEmpty, type Value } from "../values/value.ts";
import type { Scope } from "./scope.ts";

/** What functions may use beyond their operands. */
export interface Surroundings {
  readonly unknowns: Unknowns;
  readonly sources: Sources;
  /** The names of the function that is running. */
  readonly scope: Scope;
  /** Whether comparisons stand alone as constraints just now, as in CVX. */
  readonly isModelling: boolean;
  /** Uniform in (0, 1), and the same sequence in every run. */
  random(): number;
  warn(warning: string): void;
  print(text: string): void;
  placeOf(span: Span): Place;
  invoke(callee: Value, operands: Value[], site: Site): Steps<Value[]>;
}

/** Where a call stands, and what becomes of its results. */
export interface Site extends Span {
  /** How many the caller takes. A statement takes none. */
  outputs: number;
  /** What the first is assigned to. */
  label?: string;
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

  /** `[]` holds the place of an operand that is not given. */
  has(k: number): boolean {
    const operand = this.operands.at(k);
    return operand !== undefined && !(operand.kind === "numeric" && operand.items.length === 0);
  }

  get hasVariables(): boolean {
    return this.operands.some((operand) => operand.kind === "numeric" && hasVariables(operand));
  }

  numeric(k: number): Numeric {
    return asNumeric(this.operands[k]);
  }

  matrix(k: number): Numeric {
    return asMatrix(this.numeric(k), this.name);
  }

  square(k: number): Numeric {
    return asSquare(this.numeric(k), this.name);
  }

  constant(k: number): Numeric<Constant> {
    return asConstant(this.operands[k], this.name);
  }

  real(k: number): Numeric<number> {
    return asReal(this.operands[k], this.name);
  }

  number(k: number): number {
    return asNumber(this.operands[k], this.name);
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
    return operand?.kind === "text" ? operand.text : undefined;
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
      `${this.name} does not support '${given}'; it takes '${words.join("' or '")}'`,
    );
  }

  /** The operands from `first` on, read as in `zeros(n)`, `zeros(m, n)` or `zeros([m n])`. */
  sizes(first = 0): number[] {
    const given = this.operands
      .slice(first)
      .flatMap((operand) => (isEmpty(operand) ? 0 : asReal(operand, this.name).items));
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
