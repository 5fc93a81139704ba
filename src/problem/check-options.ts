import { InputError } from "./input-error.ts";
import {
  allowsPaper,
  DEFAULT_OPTIONS,
  DIRECTIONS,
  FORMS,
  METHODS,
  type Options,
  PRECISIONS,
  STARTS,
  STEP_RULES,
} from "./options.ts";

type Rule = [
  test: (value: unknown) => boolean,
  expected: string,
  choices?: readonly (string | boolean)[],
];

const oneOf = (choices: readonly (string | boolean)[]): Rule => [
  (v) => choices.includes(v as string),
  `one of ${choices.join(", ")}`,
  choices,
];
const between = (low: number, high: number): Rule => [
  (v) => typeof v === "number" && v > low && v < high,
  high === Infinity ? `a number above ${low}` : `a number between ${low} and ${high}`,
];
const whole = (least: number, most: number): Rule => [
  (v) => Number.isInteger(v) && Number(v) >= least && Number(v) <= most,
  `a whole number from ${least} to ${most}`,
];
const orNull = ([test, expected]: Rule): Rule => [(v) => v === null || test(v), expected];

const RULES: Record<keyof Options, Rule> = {
  method: oneOf(METHODS),
  direction: oneOf(DIRECTIONS),
  step: oneOf(STEP_RULES),
  beta1: between(0, 1),
  beta2: between(0, 1),
  correctors: whole(1, 100),
  start: oneOf(STARTS),
  form: oneOf(FORMS),
  precision: oneOf(PRECISIONS),
  presolve: oneOf([true, false]),
  verify: oneOf([true, false]),
  tolerance: between(0, 1),
  maxIterations: whole(0, 1_000_000),
  timeLimit: orNull(between(0, Infinity)),
  memoryLimit: orNull([
    (v) => typeof v === "number" && v >= 1e6 && v < Infinity,
    "a number of bytes from 1e6 up",
  ]),
  threads: orNull(whole(1, 4096)),
};

/** Undefined for an option that takes a number. */
export const choicesOf = (name: keyof Options) => RULES[name][2];

export function checkOption(name: keyof Options, value: unknown): void {
  const [test, expected] = RULES[name];
  if (!test(value))
    throw new InputError(`${name} must be ${expected}, but is ${JSON.stringify(value)}`);
}

/** Fills in the defaults, and throws an `InputError` for a value that cannot be used. */
export function completeOptions(given: Partial<Record<keyof Options, unknown>> = {}): Options {
  const entries = (Object.keys(RULES) as (keyof Options)[]).map((name) => {
    const stated = given[name] ?? DEFAULT_OPTIONS[name];
    // An infinite limit is no limit, which is written as null.
    const value = stated === Infinity && DEFAULT_OPTIONS[name] === null ? null : stated;
    checkOption(name, value);
    return [name, value];
  });
  const options = Object.fromEntries(entries) as Options;
  checkNeighbourhoods(options);
  if (options.form === "sdlcp" && !allowsPaper(options))
    throw new InputError(
      `the sdlcp form runs Algorithm 4.2, so the method cannot be ${options.method}`,
    );
  return options;
}

/** The conditions at the head of Algorithm 4.1. */
function checkNeighbourhoods({ beta1, beta2 }: Options): void {
  const least = beta2 ** 2 / (2 * (1 - beta2) ** 2);
  const violated =
    (beta1 >= beta2 && "β₁ < β₂") ||
    (beta2 / (1 - beta2) >= 1 && "β₂ / (1 − β₂) < 1") ||
    (least > beta1 && `β₂² / (2(1 − β₂)²) ≤ β₁, whose left side is ${least.toPrecision(4)}`);
  if (violated)
    throw new InputError(`β₁ = ${beta1} and β₂ = ${beta2} break the condition ${violated}`);
}

/** `others` are further names that the caller knows, for the message. */
export function refuseUnknownOptions(given: object, others: string[] = []): void {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(DEFAULT_OPTIONS, name));
  if (unknown === undefined) return;
  const known = new Intl.ListFormat("en-GB").format([...Object.keys(DEFAULT_OPTIONS), ...others]);
  throw new InputError(`there is no option ${unknown}; the options are ${known}`);
}
