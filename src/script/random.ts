/** Lehmer's generator, with the multiplier of Park, Miller and Stockmeyer. */
export function uniformSequence(seed = 20_240_101): () => number {
  const modulus = 2 ** 31 - 1;
  return () => (seed = (seed * 48_271) % modulus) / modulus;
}
