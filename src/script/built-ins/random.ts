import { matrix, numeric, row } from "../../modelling/arrays/array.ts";
import { DataMistake, Unsupported } from "../../modelling/mistake.ts";
import { ANY, type BuiltIn, type Call, type Library } from "../interpreter/call.ts";
import type { RandomNumbers, Stream } from "../random.ts";
import { struct, type Value } from "../values/value.ts";

/** Warns once, and gives the source of uniform numbers. */
function randomness({ around }: Call, stream: Stream): () => number {
  around.warn(
    "The model uses random data, which is the same in every run but differs from MATLAB's.",
  );
  return () => around.random.next(stream);
}

function seedAt(call: Call, k: number): number {
  const seed = call.integer(k);
  if (seed < 0 || seed >= 2 ** 32)
    throw new DataMistake("a seed must be a whole number from 0 up to 2^32 - 1");
  return seed;
}

/** The states that `s = rng` has kept for `rng(s)`. */
const saved = new WeakMap<Value, RandomNumbers["states"]>();

function rng(call: Call): Value[] {
  const { random } = call.around;
  const [given] = call.operands;
  const earlier = struct({}, true);
  saved.set(earlier, { ...random.states });
  if (given?.kind === "struct") {
    const states = saved.get(given);
    if (!states) throw new Unsupported("rng supports only the states that it gave itself");
    random.states = { ...states };
  } else if (given) {
    const word = call.option(0, "default", "shuffle");
    if (word !== "shuffle") random.seed(word ? 0 : seedAt(call, 0));
  }
  return call.site.outputs > 0 ? [earlier] : [];
}

/** The sizes begin at operand `first`. */
const drawing = (
  first: number,
  stream: Stream,
  draw: (uniform: () => number, call: Call) => number,
): BuiltIn => [
  first,
  ANY,
  (call) => {
    // The old way to seed, as in rand('state', 0).
    if (first === 0 && call.option(0, "state", "seed", "twister")) {
      if (!call.has(1))
        throw new Unsupported(`${call.name} cannot give its state; use s = rng and rng(s)`);
      call.around.random.seed(Math.round(call.number(1)), stream);
      return [];
    }
    const uniform = randomness(call, stream);
    return numeric(call.sizes(first), () => draw(uniform, call));
  },
];

const normal = (uniform: () => number) =>
  Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

function randomWhole(uniform: () => number, call: Call): number {
  const ends = call.name === "randi" ? call.real(0).items : [call.number(0)];
  const [low, high] = ends.length > 1 ? ends : [1, ends[0]];
  if (ends.length > 2 || !Number.isInteger(low) || !Number.isInteger(high) || low > high)
    throw new DataMistake(`${call.name} needs a largest whole number, or [smallest, largest]`);
  return low + Math.floor(uniform() * (high - low + 1));
}

function randperm(call: Call): Value {
  const keys = matrix(1, Math.max(0, call.integer(0)), randomness(call, "uniform")).items;
  const count = call.integer(1, keys.length);
  if (count < 0 || count > keys.length)
    throw new DataMistake(`randperm cannot take ${count} from ${keys.length}`);
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  return row(order.slice(0, count).map((k) => k + 1));
}

export const RANDOM: Library = {
  rng: [0, 2, rng],
  rand: drawing(0, "uniform", (uniform) => uniform()),
  randn: drawing(0, "normal", normal),
  normrnd: drawing(
    2,
    "normal",
    (uniform, call) => call.number(0) + call.number(1) * normal(uniform),
  ),
  unifrnd: drawing(
    2,
    "uniform",
    (uniform, call) => call.number(0) + (call.number(1) - call.number(0)) * uniform(),
  ),
  randi: drawing(1, "uniform", randomWhole),
  unidrnd: drawing(1, "uniform", randomWhole),
  randperm: [1, 2, randperm],
};
