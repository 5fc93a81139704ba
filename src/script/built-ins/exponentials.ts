import { pairwise, total } from "../../modelling/arrays/arithmetic.ts";
import { column, scalar } from "../../modelling/arrays/array.ts";
import { add, type Entry, exp, isConstant, log, subtract } from "../../modelling/arrays/scalar.ts";
import {
  entropy,
  exponential,
  logarithm,
  logSumExp,
  relativeEntropy,
} from "../../modelling/atoms/exponentials.ts";
import { absolute, largest } from "../../modelling/atoms/norms.ts";
import { absolutePower, realPower } from "../../modelling/atoms/powers.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { type BuiltIn, type Call, type Library, unary } from "../interpreter/call.ts";
import { alongOperand, entrywise } from "./lines.ts";

const ofPairs = (value: (call: Call, x: Entry, y: Entry) => Entry): BuiltIn => [
  2,
  2,
  (call) => pairwise(call.numeric(0), call.numeric(1), call.name, (x, y) => value(call, x, y)),
];

const ofLines = (value: (call: Call, line: Entry[]) => Entry): BuiltIn => [
  1,
  2,
  (call) => alongOperand(call, 1, call.numeric(0), (line) => [value(call, line)]),
];

/** `least` is the smallest exponent that the function takes. */
const powers = (least: number, value: (call: Call, x: Entry, p: number) => Entry) =>
  ofPairs((call, x, p) => {
    if (typeof p === "number" && p >= least && Number.isFinite(p)) return value(call, x, p);
    throw new Mistake(
      `the exponent in ${call.name} must be a real number${least > -Infinity ? ` of at least ${least}` : ""}`,
    );
  });

const plainPower = powers(-Infinity, (call, x, p) =>
  p === 0 ? 1 : p === 1 ? x : realPower(call, x, p),
);
const powerOfModulus = (call: Call, x: Entry, p: number) =>
  p === 1 ? absolute(call, x) : absolutePower(call, x, p);
const overAll = (value: (call: Call) => Entry[]) => (call: Call) => scalar(total(value(call)));

export const EXPONENTIALS: Library = {
  exp: entrywise((call, x) => (isConstant(x) ? exp(x) : exponential(call, x))),
  log: entrywise((call, x) => (isConstant(x) ? log(x) : logarithm(call, x))),
  entr: entrywise(entropy),
  rel_entr: ofPairs(relativeEntropy),
  kl_div: ofPairs((call, x, y) => add(relativeEntropy(call, x, y), subtract(y, x))),
  log_sum_exp: ofLines(logSumExp),
  sum_log: ofLines((call, line) => total(line.map((x) => logarithm(call, x)))),
  pow_p: plainPower,
  pow_abs: powers(1, powerOfModulus),
  pow_pos: powers(1, (call, x, p) => powerOfModulus(call, largest(call, [x, 0]), p)),
};

/** The names that YALMIP has for some of them. */
export const YALMIP_EXPONENTIALS: Library = {
  cpower: plainPower,
  logsumexp: unary((call) => scalar(logSumExp(call, call.numeric(0).items))),
  entropy: unary(overAll((call) => call.numeric(0).items.map((x) => entropy(call, x)))),
  kullbackleibler: [
    2,
    2,
    overAll(
      (call) =>
        pairwise(column(call.numeric(0).items), column(call.numeric(1).items), call.name, (x, y) =>
          relativeEntropy(call, x, y),
        ).items,
    ),
  ],
};
