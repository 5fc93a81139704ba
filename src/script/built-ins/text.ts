import {
  asMatrix,
  isScalar,
  numeric,
  sameDims,
  scalar,
  truth,
} from "../../modelling/arrays/array.ts";
import { re } from "../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake, Raised, Unsupported } from "../../modelling/mistake.ts";
import { ANY, binary, type BuiltIn, type Call, type Library, unary } from "../interpreter/call.ts";
import { displayed, num2str, numberText, rowsOf, unindented } from "../values/display.ts";
import { fieldNamesOf } from "../values/items.ts";
import { fromCodes, fromLines, isOneLine } from "../values/letters.ts";
import { printf, unescaped } from "../values/printf.ts";
import { asConstant, cellRow, classOf, isEmpty, text, type Value } from "../values/value.ts";

/** The format is operand `k`, and the rest fill its fields. */
function filledIn(call: Call, k: number): string {
  const items = call.operands.slice(k + 1).flatMap<number | string>((operand) => {
    if (operand.kind === "text") return operand.text;
    return operand.kind === "numeric" && isEmpty(operand)
      ? ""
      : asConstant(operand, call.name).items.map(re);
  });
  return printf(call.requiredText(k), items);
}

function fprintf(call: Call): Value[] {
  const hasStream = call.text(0) === undefined;
  // Any other stream is a file, which is not written.
  if (!hasStream || [1, 2].includes(call.number(0)))
    call.around.print(filledIn(call, Number(hasStream)));
  return [];
}

function disp({ operands: [value], around }: Call): Value[] {
  if (value.kind === "text" || !isEmpty(value)) around.print(`${displayed(value)}\n`);
  return [];
}

/** That of `error` or `warning`, from operand `k` on. An identifier such as `my:id` may come first. */
function message(call: Call, k: number): string {
  const rest = call.operands.length - k - 1;
  if (rest === 0) return call.requiredText(k);
  return filledIn(call, /^\w+(:\w+)+$/.test(call.requiredText(k)) ? k + 1 : k).trim();
}

function raise(reason: string): never {
  throw new Raised(reason);
}

function assert(call: Call): Value[] {
  if (!isEmpty(call.operands[0]) && !call.constant(0).items.includes(0)) return [];
  return raise(call.has(1) ? message(call, 1) : "the assertion fails");
}

function warning(call: Call): Value[] {
  const isSetting = /^(on|off|query|error|)$/.test(call.text(0) ?? "");
  if (!isSetting) call.around.print(`Warning: ${message(call, 0)}\n`);
  return call.site.outputs > 0 ? [text("")] : [];
}

function digitsIn(call: Call): number {
  const digits = call.integer(1, 15);
  if (digits < 1) throw new Mistake(`${call.name} needs at least one digit`);
  return digits;
}

/** `str2double`, which passes over commas. Words give NaN. */
function numberIn(given: string): number {
  const plain = given.replaceAll(",", "").trim();
  if (/^[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|inf)$/i.test(plain))
    return Number(plain.replace(/d/i, "e").replace(/inf/i, "Infinity"));
  if (/^[-+*\d.\sed]*[ij]([-+\d.\sed]*)$/.test(plain))
    throw new Unsupported("str2double supports real numbers only");
  return NaN;
}

function toText(call: Call): Value {
  const [given, format] = [call.text(0), call.text(1)];
  if (given !== undefined) return text(given);
  const array = asMatrix(call.constant(0), call.name);
  if (isEmpty(array)) return text("");
  if (format === undefined)
    return fromLines(num2str(array, call.has(1) ? digitsIn(call) : undefined).split("\n"));
  return fromLines(unindented(rowsOf(call.real(0), re).map((row) => printf(format, row))));
}

function mat2str(call: Call): Value {
  const [array, format] = [asMatrix(call.constant(0), call.name), `%.${digitsIn(call)}g`];
  if (isEmpty(array)) return text(`zeros(${array.dims.join()})`);
  const cells = rowsOf(array, (z) => (array.logical ? String(z !== 0) : numberText(z, format)));
  const body = cells.map((row) => row.join(" ")).join(";");
  return text(isScalar(array) ? body : `[${body}]`);
}

function textsIn(call: Call, k: number): string[] {
  const operand = call.operands[k];
  return (operand.kind === "cell" ? operand.items : [operand]).map((item) => {
    if (item.kind !== "text" || !isOneLine(item))
      throw new Mistake(`${call.name} needs text of one row`);
    return item.text;
  });
}

/** Either side may be a cell array of texts. */
const comparing = (holds: (a: string, b: string) => boolean): BuiltIn =>
  binary(({ name, operands }) => {
    const cells = operands.filter((operand) => operand.kind === "cell" || operand.kind === "array");
    if (operands.some((operand) => fieldNamesOf(operand))) throw new Mistake(`${name} needs text`);
    if (operands.some((operand) => operand.kind === "text" && !isOneLine(operand)))
      throw new Unsupported(`${name} supports text of one row only`);
    if (cells.length === 2 && !sameDims(cells[0].dims, cells[1].dims))
      throw new DataMistake(`${name} needs cell arrays of one size`);
    const result = numeric(cells.at(0)?.dims ?? [1, 1], (k) => {
      const [a, b] = operands.map((operand) =>
        operand.kind === "cell" || operand.kind === "array" ? operand.items[k] : operand,
      );
      return Number(a.kind === "text" && b.kind === "text" && holds(a.text, b.text));
    });
    return { ...result, logical: true };
  });

const changing = (change: (given: string) => string): BuiltIn =>
  unary((call) => ({
    ...text(change(call.requiredText(0))),
    isString: classOf(call.operands[0]) === "string",
  }));

function strjoin(call: Call): Value {
  if (call.operands[0].kind !== "cell") throw new Mistake("strjoin needs a cell array of texts");
  return text(textsIn(call, 0).join(unescaped(call.has(1) ? call.requiredText(1) : " ")));
}

/** Text in single quotes loses its trailing spaces. A cell or a string keeps them, and gives the result its kind. */
function strcat(call: Call): Value {
  const isString = call.operands.some((operand) => classOf(operand) === "string");
  const parts = call.operands.map((operand, k) => {
    const [part, more] = textsIn(call, k);
    if (part === undefined || more !== undefined)
      throw new Unsupported("strcat supports one text in each operand");
    return isString || operand.kind === "cell" ? part : part.trimEnd();
  });
  const joined = { ...text(parts.join("")), isString };
  return !isString && call.operands.some(({ kind }) => kind === "cell")
    ? cellRow([joined])
    : joined;
}

export const TEXT: Library = {
  disp: unary(disp),
  display: unary(disp),
  fprintf: [1, ANY, fprintf],
  printf: [1, ANY, fprintf],
  warning: [0, ANY, warning],
  error: [1, ANY, (call) => raise(message(call, 0))],
  assert: [1, ANY, assert],
  sprintf: [1, ANY, (call) => text(filledIn(call, 0))],
  num2str: [1, 2, toText],
  int2str: unary((call) => {
    const { dims, items } = asMatrix(call.real(0), call.name);
    const rounded = numeric(dims, (k) => Math.sign(items[k]) * Math.round(Math.abs(items[k])));
    return fromLines(num2str(rounded).split("\n"));
  }),
  mat2str: [1, 2, mat2str],
  string: unary((call) => ({
    ...text(call.text(0) ?? num2str(scalar(call.number(0)))),
    isString: true,
  })),
  char: unary((call) =>
    call.operands[0].kind === "text"
      ? { ...call.operands[0], isString: false }
      : fromCodes(call.real(0)),
  ),
  str2double: unary((call) => scalar(numberIn(call.requiredText(0)))),
  newline: [0, 0, () => text("\n")],
  strcat: [1, ANY, strcat],
  strjoin: [1, 2, strjoin],
  upper: changing((given) => given.toUpperCase()),
  lower: changing((given) => given.toLowerCase()),
  strtrim: changing((given) => given.trim()),
  strcmp: comparing((a, b) => a === b),
  strcmpi: comparing((a, b) => a.toLowerCase() === b.toLowerCase()),
  contains: binary((call) =>
    truth(textsIn(call, 1).some((part) => call.requiredText(0).includes(part))),
  ),
  strfind: binary((call) => {
    const [whole, part] = [call.requiredText(0), call.requiredText(1)];
    const places = [...Array(whole.length).keys()].filter((k) => part && whole.startsWith(part, k));
    return numeric([Math.min(1, places.length), places.length], (k) => places[k] + 1);
  }),
};
