import {
  countOf,
  empty,
  generate,
  isScalar,
  numeric,
  sameDims,
  scalar,
} from "../../modelling/arrays/array.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { ANY, binary, type Call, type Library, unary } from "../interpreter/call.ts";
import { concatenate } from "../values/concatenate.ts";
import { fieldNamesOf, fromItems } from "../values/items.ts";
import { partsOf } from "../values/parts.ts";
import {
  asNumeric,
  cellRow,
  dimsOf,
  isVoid,
  struct,
  type Struct,
  text,
  type Value,
} from "../values/value.ts";

/** A cell array gives a struct for each of its items, so that {{…}} is how one gets into a field. */
function newStruct(call: Call): Value {
  const { operands } = call;
  if (operands.length === 1 && isVoid(operands[0]))
    return fromItems(struct({}), { dims: [0, 0], items: [] });
  const pairs: [string, Value][] = [];
  for (let k = 0; k < operands.length; k += 2) {
    const [name, value] = [call.text(k), operands.at(k + 1)];
    if (!name || !value) throw new Mistake("struct needs pairs of a name and a value");
    pairs.push([name, value]);
  }
  const [dims = [1, 1], ...others] = pairs.flatMap(([, value]) =>
    value.kind === "cell" && !isScalar(value) ? [value.dims] : [],
  );
  if (!others.every((other) => sameDims(other, dims)))
    throw new Mistake(
      "the cell arrays in struct need one size; to keep one whole, put it in double braces",
    );
  const structWith = (field: (value: Value) => Value): Struct => ({
    kind: "struct",
    fields: new Map(pairs.map(([name, value]) => [name, field(value)])),
  });
  const item = (k: number) =>
    structWith((value) => (value.kind === "cell" ? (value.items[k] ?? value.items[0]) : value));
  return fromItems(structWith(empty), generate(dims, item));
}

function isfield(call: Call): Value {
  const [names, asked] = [fieldNamesOf(call.operands[0]) ?? [], call.operands[1]];
  const { dims, items } = asked.kind === "cell" ? asked : cellRow([asked]);
  const holds = (name: Value) => name.kind === "text" && names.includes(name.text);
  return { ...numeric(dims, (k) => Number(holds(items[k]))), logical: true };
}

function fieldnames({ operands: [given] }: Call): Value {
  const names = fieldNamesOf(given);
  if (!names) throw new Mistake("fieldnames needs a struct");
  return { kind: "cell", dims: [names.length, 1], items: names.map(text) };
}

function deal({ operands, outputs }: Call): Value[] {
  if (operands.length > 1 && operands.length !== outputs)
    throw new Mistake(`deal has ${operands.length} values for ${outputs} names`);
  return generate([outputs, 1], (k) => operands[k] ?? operands[0]).items;
}

/** `A(k)`, or for `inBraces` the content `C{k}`. */
const itemOf = (array: Value, k: number, inBraces = false) =>
  partsOf(array, [scalar(k + 1)], inBraces)[0];

/** `cellfun` and `arrayfun` */
function* mapItems(call: Call): Steps<Value[]> {
  const [callee, ...rest] = call.operands;
  if (callee.kind !== "handle" && !(callee.kind === "text" && /^\w+$/.test(callee.text)))
    throw new Mistake(`${call.name} needs a function first, as in @(x) x + 1`);
  const optionsAt = rest.findIndex(({ kind }, k) => k > 0 && kind === "text");
  const arrays = optionsAt < 0 ? rest : rest.slice(0, optionsAt);
  const dims = dimsOf(arrays.at(0) ?? callee);
  if (arrays.length === 0 || !arrays.every((array) => sameDims(dimsOf(array), dims)))
    throw new Mistake(`${call.name} needs arrays of one size`);
  if (call.name === "cellfun" && !arrays.every(({ kind }) => kind === "cell"))
    throw new Mistake("cellfun needs cell arrays; for others, use arrayfun");
  if (optionsAt >= 0 && call.operands.length !== optionsAt + 3)
    throw new Mistake(`${call.name} supports one option, as in 'UniformOutput', false`);
  const isUniform =
    !call.option(optionsAt + 1 || Infinity, "uniformoutput", "uni", "un") ||
    call.number(optionsAt + 2) !== 0;
  const items: Value[] = [];
  for (let k = 0; k < countOf(dims); k++) {
    const operands = arrays.map((array) => itemOf(array, k, call.name === "cellfun"));
    items.push(
      ...(yield* call.around.invoke(callee, operands, {
        ...call.site,
        outputs: 1,
        label: undefined,
      })),
    );
  }
  if (!isUniform && items.length === countOf(dims)) return [{ kind: "cell", dims, items }];
  if (
    items.length !== countOf(dims) ||
    !items.every((item) => item.kind === "numeric" && isScalar(item))
  )
    throw new Mistake(
      `${call.name} needs one number for each item; otherwise add 'UniformOutput', false`,
    );
  return [{ ...asNumeric(concatenate(0, items)), dims }];
}

function num2cell({ operands: [array] }: Call): Value {
  return { kind: "cell", ...generate(dimsOf(array), (k) => itemOf(array, k)) };
}

export const CONTAINERS: Library = {
  struct: [0, ANY, newStruct],
  isfield: binary(isfield),
  fieldnames: unary(fieldnames),
  num2cell: unary(num2cell),
  cellfun: [2, ANY, mapItems],
  arrayfun: [2, ANY, mapItems],
  deal: [1, ANY, deal],
};
