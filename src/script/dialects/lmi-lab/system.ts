import { plus, product, symmetricPart, transpose } from "../../../modelling/arrays/arithmetic.ts";
import {
  isScalar,
  mapEntries,
  matrix,
  type Numeric,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { fromBlocks } from "../../../modelling/arrays/blocks.ts";
import { type Linear, valueAt } from "../../../modelling/arrays/linear.ts";
import { affine } from "../../../modelling/arrays/scalar.ts";
import { findAsymmetry } from "../../../modelling/arrays/symmetry.ts";
import { DataMistake, Mistake } from "../../../modelling/mistake.ts";
import type { Place } from "../../../modelling/program.ts";
import type { Call } from "../../interpreter/call.ts";
import { Instance } from "../../values/value.ts";

/** One call of `lmiterm`. */
export interface Term {
  isRight: boolean;
  /** Counted from 0. Both are −1 for an outer factor. */
  row: number;
  column: number;
  value: Numeric;
  /** Whether it is made of scalars alone, and so stands for a multiple of I of any order. */
  isMultiple: boolean;
}

/** LMI Lab's description of a system, term by term. */
export class LmiSystem extends Instance {
  readonly className = "lmisys";
  readonly description = "a system of LMIs";
  readonly remedy = "hand it to feasp, mincx or gevp";
  /** The scalar unknowns, in LMI Lab's order. */
  readonly decisions: Linear[] = [];
  /** `structure` has the number of each entry's decision, negated where the entry is. */
  readonly variables: { value: Numeric; structure: Numeric<number> }[] = [];
  /** By number. The place is that of the first term. */
  readonly lmis = new Map<number, { terms: Term[]; place: Place }>();
  count = 0;
  /** The decisions' values, after `evallmi`. */
  point?: number[];

  copy(): LmiSystem {
    const copy = Object.assign(new LmiSystem(), { count: this.count });
    for (const decision of this.decisions) copy.decisions.push(decision);
    for (const variable of this.variables) copy.variables.push(variable);
    for (const [number, lmi] of this.lmis) copy.lmis.set(number, { ...lmi, terms: [...lmi.terms] });
    return copy;
  }
}

/** The call's first operand. */
export function systemOf({ name, operands }: Call): LmiSystem {
  if (operands[0] instanceof LmiSystem) return operands[0];
  throw new Mistake(`${name} needs a system, as getlmis gives`);
}

export function checkedDecisions({ decisions }: LmiSystem, x: number[]): number[] {
  if (x.length === decisions.length) return x;
  throw new DataMistake(
    `the system has ${decisions.length} decision variables, but this vector has ${x.length}`,
  );
}

export function atDecisions(system: LmiSystem, array: Numeric, x: number[]): Numeric<number> {
  const byUnknown: number[] = [];
  checkedDecisions(system, x).forEach(
    (value, k) => (byUnknown[system.decisions[k].unknowns[0]] = value),
  );
  return mapEntries(array, (entry) => valueAt(affine(entry), byUnknown));
}

/** The two sides of an LMI, left < right. `warn` hears of a block that had to be made symmetric. */
export function sidesOf(
  number: number,
  all: Term[],
  warn: (block: number) => void,
): [Numeric, Numeric] {
  const inner = all.filter(({ row }) => row >= 0);
  const factors = [false, true].map(
    (isRight) => all.findLast((term) => term.row < 0 && term.isRight === isRight)?.value,
  );
  const areAlike = factors.every((factor) => !factor || isScalar(factor));
  const [left, right] = factors.map((factor, side) => {
    const own = inner.filter(({ isRight }) => Number(isRight) === side);
    if (own.length === 0 && !areAlike) return undefined;
    const other = factors[1 - side];
    const order =
      factor && !isScalar(factor) ? factor.dims[0] : areAlike ? undefined : other?.dims[1];
    const whole = assemble(own, blockSizes(number, areAlike ? inner : own, order), warn);
    return factor ? product(transpose(factor), product(whole, factor)) : whole;
  });
  const zeros = matrix((left ?? right)?.dims[0] ?? 0, (left ?? right)?.dims[0] ?? 0, () => 0);
  if (left && right && left.dims[0] !== right.dims[0])
    throw new Mistake(
      `the two sides of LMI ${number} are ${sizeText(left.dims)} and ${sizeText(right.dims)}; make them equal`,
    );
  return [left ?? zeros, right ?? zeros];
}

const isZero = ({ value }: Term) => value.items.every((entry) => entry === 0);

/** A block that no term gives a size is 1×1, unless it is the only one and `order` is known. */
function blockSizes(number: number, terms: Term[], order?: number): number[] {
  const count = terms.reduce((most, { row, column }) => Math.max(most, row + 1, column + 1), 0);
  const sizes = new Array<number | undefined>(count).fill(undefined);
  const settle = (block: number, size: number, { row, column }: Term) => {
    if ((sizes[block] ??= size) !== size)
      throw new Mistake(
        `in LMI ${number}, a term of block (${row + 1},${column + 1}) needs ${size} rows or columns where another has ${sizes[block]}`,
      );
  };
  for (const term of terms.filter((one) => !one.isMultiple && !isZero(one))) {
    settle(term.row, term.value.dims[0], term);
    settle(term.column, term.value.dims[1], term);
  }
  // A multiple of I is square.
  const squares = terms.filter((term) => term.isMultiple && !isZero(term));
  const spread = () => {
    for (let sweep = 0; sweep < count; sweep++)
      for (const term of squares) {
        const size = sizes[term.row] ?? sizes[term.column];
        if (size !== undefined)
          for (const block of [term.row, term.column]) settle(block, size, term);
      }
  };
  spread();
  // Zeros add nothing, so their size counts only where no other term gives one.
  for (const { row, column, value } of terms.filter(({ isMultiple }) => !isMultiple)) {
    sizes[row] ??= value.dims[0];
    sizes[column] ??= value.dims[1];
  }
  spread();
  const open = sizes.filter((size) => size === undefined).length;
  const rest =
    order !== undefined && open === 1
      ? sizes.reduce<number>((left, size) => left - (size ?? 0), order)
      : 1;
  return sizes.map((size) => size ?? Math.max(rest, 1));
}

/** A term off the diagonal stands for its mirror image too. */
function assemble(terms: Term[], sizes: number[], warn: (block: number) => void): Numeric {
  const blocks = sizes.map((rows) =>
    sizes.map((columns): Numeric => matrix(rows, columns, () => 0)),
  );
  for (const { row, column, value, isMultiple } of terms.filter((term) => !isZero(term))) {
    const full = isMultiple
      ? matrix(sizes[row], sizes[column], (i, j) => (i === j ? value.items[0] : 0))
      : value;
    const [i, j, upper] = row <= column ? [row, column, full] : [column, row, transpose(full)];
    blocks[i][j] = plus(blocks[i][j], upper);
  }
  blocks.forEach((strip, i) => {
    for (let j = 0; j < i; j++) strip[j] = transpose(blocks[j][i]);
    if (!findAsymmetry(strip[i])) return;
    warn(i + 1);
    strip[i] = symmetricPart(strip[i]);
  });
  return fromBlocks(blocks);
}
