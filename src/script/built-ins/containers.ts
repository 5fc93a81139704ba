import {
  countOf,
  generate,
  isScalar,
  sameDims,
  scalar,
  truth,
} from "../../modelling/arrays/array.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { ANY, binary, type Call, type Library, unary } from "../interpreter/call.ts";
import { concatenate } from "../values/concatenate.ts";
import { asNumeric, cellRow, dimsOf, type Struct, text, type Value } from "../values/value.ts";

function struct(call: Call): Value {
  const fields = new Map<string, Value>();
  for (let k = 0; k < call.operands.length; k += 2) {
    const [name, value] = [call.text(k), call.operands.at(k + 1)];
    if (!name || !value) throw new Mistake("struct needs pairs of a name and a value");
    // MATLAB takes the content out of braces, so that {{…}} is how a cell array gets in.
    fields.set(
      name,
      value.kind === "cell" && value.items[0]?.kind === "cell" && isScalar(value)
        ? value.items[0]
        : value,
    );
  }
  return { kind: "struct", fields };
}

function structOperand({ name, operands: [first] }: Call): Struct {
  if (first.kind !== "struct") throw new Mistake(`${name} needs a struct`);
  return first;
}

function itemOf(array: Value, k: number): Value {
  if (array.kind === "cell") return array.items[k];
  const { items, logical } = asNumeric(array);
  return { ...scalar(items[k]), logical };
}

/** `cellfun` and `arrayfun` */
function* mapItems(call: Call): Steps<Value[]> {
  const [callee, ...rest] = call.operands;
  const optionsAt = rest.findIndex(({ kind }) => kind === "text");
  const arrays = optionsAt < 0 ? rest : rest.slice(0, optionsAt);
  const dims = dimsOf(arrays.at(0) ?? callee);
  if (arrays.length === 0 || !arrays.every((array) => sameDims(dimsOf(array), dims)))
    throw new Mistake(`${call.name} needs arrays of one size`);
  const isUniform =
    !call.option(optionsAt + 1 || Infinity, "uniformoutput", "uni", "un") ||
    call.operands.length < optionsAt + 3 ||
    call.number(optionsAt + 2) !== 0;
  const items: Value[] = [];
  for (let k = 0; k < countOf(dims); k++) {
    const operands = arrays.map((array) => itemOf(array, k));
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
  struct: [0, ANY, struct],
  isfield: binary((call) =>
    truth(
      call.operands[0].kind === "struct" && structOperand(call).fields.has(call.requiredText(1)),
    ),
  ),
  fieldnames: unary((call) => {
    const names = cellRow([...structOperand(call).fields.keys()].map(text));
    return { ...names, dims: names.dims.toReversed() };
  }),
  num2cell: unary(num2cell),
  cellfun: [2, ANY, mapItems],
  arrayfun: [2, ANY, mapItems],
  deal: [
    1,
    ANY,
    ({ operands, outputs }) => generate([outputs, 1], (k) => operands[k] ?? operands[0]).items,
  ],
};
