import { plus, product, transpose } from "../../../modelling/arrays/arithmetic.ts";
import {
  asSize,
  at,
  column,
  isScalar,
  mapEntries,
  matrix,
  type Numeric,
  scalar,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { combine } from "../../../modelling/arrays/linear.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import { named } from "../../../modelling/structures.ts";
import {
  ANY,
  binary,
  type Call,
  type Library,
  type Surroundings,
  unary,
} from "../../interpreter/call.ts";
import type { Dialect } from "../../interpreter/language.ts";
import type { Value } from "../../values/value.ts";
import { feasp, gevp, mincx } from "./solvers.ts";
import { atDecisions, checkedDecisions, LmiSystem, sidesOf, systemOf } from "./system.ts";

const MOST_BLOCKS = 200;

/** Between `setlmis` and `getlmis`. */
const building = new WeakMap<Surroundings, LmiSystem>();

function current({ name, around }: Call): LmiSystem {
  const system = building.get(around);
  if (!system) throw new Mistake(`${name} needs a system to add to; begin one with setlmis([])`);
  return system;
}

function setlmis(call: Call): Value[] {
  building.set(call.around, call.isSet(0) ? systemOf(call).copy() : new LmiSystem());
  return [];
}

function getlmis(call: Call): Value {
  const system = current(call);
  building.delete(call.around);
  return system;
}

/** Each row gives a diagonal block's order and its kind: 1 symmetric, 0 a multiple of I, −1 zero. */
function blockDiagonal(given: Numeric<number>, last: number): Numeric<number> {
  const blocks = Array.from({ length: given.dims[0] }, (_, b) => [
    asSize(at(given, b, 0), "lmivar"),
    at(given, b, 1),
  ]);
  if (given.dims[1] !== 2 || blocks.some(([, kind]) => ![-1, 0, 1].includes(kind)))
    throw new Mistake("each block of a type 1 variable needs its order, and then 1, 0 or -1");
  const n = blocks.reduce((sum, [order]) => sum + order, 0);
  const structure = matrix<number>(n, n, () => 0);
  let corner = 0;
  for (const [order, kind] of blocks) {
    if (kind === 0) last++;
    for (let i = corner; i < corner + order && kind >= 0; i++)
      for (let j = kind ? corner : i; j <= i; j++)
        structure.items[i + j * n] = structure.items[j + i * n] = kind ? ++last : last;
    corner += order;
  }
  return structure;
}

function structureOf(call: Call, last: number): Numeric<number> {
  const [type, given] = [call.integer(0), call.real(1)];
  if (type === 1) return blockDiagonal(given, last);
  if (type === 3 && given.items.every(Number.isInteger)) return given;
  if (type !== 2 || given.items.length !== 2)
    throw new Mistake(
      "lmivar takes type 1 with blocks, type 2 with [rows columns], or type 3 with the numbers of decision variables",
    );
  const [rows, columns] = given.items.map((size) => asSize(size, call.name));
  return matrix(rows, columns, (i, j) => last + i * columns + j + 1);
}

function lmivar(call: Call): Value[] {
  const { decisions, variables } = current(call);
  const structure = structureOf(call, decisions.length);
  const value = named(call.site.label, call.place.line, (owner) =>
    mapEntries(structure, (number) => {
      while (decisions.length < Math.abs(number)) decisions.push(call.around.unknowns.add(owner));
      return number > 0 ? decisions[number - 1] : number && combine(-1, decisions[-number - 1]);
    }),
  );
  return [scalar(variables.push({ value, structure })), scalar(decisions.length), structure];
}

function variableOf({ variables }: LmiSystem, number: number) {
  if (number - 1 in variables) return variables[number - 1];
  throw new Mistake(`there is no matrix variable ${number}; use what lmivar gave`);
}

function lmiterm(call: Call): Value[] {
  const system = current(call);
  const { items } = call.real(0);
  const [signed, row, column, variable] = items;
  const isOuter = row === 0 && column === 0;
  if (
    items.length !== 4 ||
    !items.every(Number.isInteger) ||
    signed === 0 ||
    (!isOuter && Math.min(row, column) < 1) ||
    Math.max(row, column) > MOST_BLOCKS
  )
    throw new Mistake(
      `a term is placed by [lmi row column variable], with at most ${MOST_BLOCKS} rows of blocks`,
    );
  const factors: Numeric[] = [call.isSet(1) ? call.real(1) : scalar(1)];
  if (variable !== 0) {
    const { value } = variableOf(system, Math.abs(variable));
    factors.push(
      variable < 0 ? transpose(value) : value,
      call.isSet(2) && !call.text(2) ? call.real(2) : scalar(1),
    );
  }
  const single = factors.reduce(product);
  const isDoubled = [2, 3].some((k) => call.text(k)?.toLowerCase() === "s");
  const value = isDoubled ? plus(single, transpose(single)) : single;
  const lmi = system.lmis.get(Math.abs(signed)) ?? { terms: [], place: call.place };
  lmi.terms.push({
    isRight: signed < 0,
    row: row - 1,
    column: column - 1,
    value,
    isMultiple: factors.every(isScalar),
  });
  system.lmis.set(Math.abs(signed), lmi);
  system.count = Math.max(system.count, Math.abs(signed));
  return [];
}

function dec2mat(call: Call): Value {
  const system = systemOf(call);
  const x = checkedDecisions(system, call.real(1).items);
  const { structure } = variableOf(system, call.integer(2));
  return mapEntries(structure, (number) => number && Math.sign(number) * x[Math.abs(number) - 1]);
}

function mat2dec(call: Call): Value {
  const system = systemOf(call);
  const x = system.decisions.map(() => NaN);
  call.operands.slice(1).forEach((_, k) => {
    const [{ structure }, given] = [variableOf(system, k + 1), call.real(k + 1)];
    const entry = (e: number) =>
      isScalar(given) ? given.items[0] * Number(e % (structure.dims[0] + 1) === 0) : given.items[e];
    if (!isScalar(given) && given.items.length !== structure.items.length)
      throw new Mistake(
        `matrix variable ${k + 1} is ${sizeText(structure.dims)}, but its value is ${sizeText(given.dims)}`,
      );
    structure.items.forEach(
      (number, e) => number && (x[Math.abs(number) - 1] = Math.sign(number) * entry(e)),
    );
  });
  return column(x);
}

/** The variables when one decision is 1 and the others are 0. */
function defcx(call: Call): Value[] {
  const [system, decision] = [systemOf(call), call.integer(1)];
  return call.operands
    .slice(2)
    .map((_, k) =>
      mapEntries(variableOf(system, call.integer(k + 2)).structure, (number) =>
        Math.abs(number) === decision ? Math.sign(number) : 0,
      ),
    );
}

function showlmi(call: Call): Value[] {
  const [system, number] = [systemOf(call), call.integer(1)];
  const [lmi, x] = [system.lmis.get(number), system.point];
  if (!lmi || !x)
    throw new Mistake(x ? `there is no LMI ${number}` : "showlmi needs what evallmi gives");
  return sidesOf(number, lmi.terms, () => {}).map((side) => atDecisions(system, side, x));
}

const FUNCTIONS: Library = {
  setlmis: unary(setlmis),
  getlmis: [0, 0, getlmis],
  lmivar: binary(lmivar),
  newlmi: [0, 0, (call) => scalar(++current(call).count)],
  lmiterm: [1, 4, lmiterm],
  feasp: [1, 3, feasp],
  mincx: [2, 5, mincx],
  gevp: [2, 6, gevp],
  dec2mat: [3, 3, dec2mat],
  mat2dec: [2, ANY, mat2dec],
  defcx: [3, ANY, defcx],
  decnbr: unary((call) => scalar(systemOf(call).decisions.length)),
  matnbr: unary((call) => scalar(systemOf(call).variables.length)),
  lminbr: unary((call) => scalar(systemOf(call).lmis.size)),
  decinfo: binary((call) => variableOf(systemOf(call), call.integer(1)).structure),
  evallmi: binary((call) => Object.assign(systemOf(call).copy(), { point: call.real(1).items })),
  showlmi: binary(showlmi),
};

export const LMI_LAB: Dialect = {
  name: "LMI Lab",
  functions: FUNCTIONS,
  solves: ["feasp", "mincx", "gevp"],
  lasting: ["setlmis", "lmivar", "newlmi", "lmiterm"],
};
