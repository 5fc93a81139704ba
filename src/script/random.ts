const MODULUS = 2 ** 31 - 1;
const USUAL_SEED = 20_240_101;

/** Lehmer's generator, with the multiplier of Park, Miller and Stockmeyer. */
const advanced = (state: number) => (state * 48_271) % MODULUS;

export function uniformSequence(seed = USUAL_SEED): () => number {
  return () => (seed = advanced(seed)) / MODULUS;
}

/** Mixes the bits, since Lehmer's sequences from neighbouring seeds begin alike. */
function scrambled(seed: number): number {
  let bits = Math.imul(seed ^ (seed >>> 16), 0x45d9f3b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return (((bits ^ (bits >>> 16)) >>> 0) % (MODULUS - 1)) + 1;
}

export type Stream = "uniform" | "normal";

/** A script's random numbers, which are the same in every run. */
export class RandomNumbers {
  /** The streams share one state until one is seeded alone, as by MATLAB's old `randn('state', 1)`. */
  states: { uniform: number; normal?: number } = { uniform: USUAL_SEED };

  /** Uniform in (0, 1). */
  next(stream: Stream): number {
    const { states } = this;
    const own = states.normal === undefined ? "uniform" : stream;
    return (states[own] = advanced(states[own] ?? states.uniform)) / MODULUS;
  }

  /** As in MATLAB, a script starts with the seed 0. */
  seed(seed: number, stream?: Stream): void {
    const state = seed === 0 ? USUAL_SEED : scrambled(seed);
    const { uniform, normal = scrambled(uniform) } = this.states;
    if (!stream) this.states = { uniform: state };
    else if (stream === "uniform") this.states = { uniform: state, normal };
    else this.states = { uniform, normal: scrambled(state) };
  }
}
