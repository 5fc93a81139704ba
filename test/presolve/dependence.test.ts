import { expect, test } from "vitest";
import { addon } from "../../src/native/addon.ts";
import { uniformSequence } from "../../src/script/random.ts";

const uniform = uniformSequence(4);
const range = (length, make) => Array.from({ length }, (_, k) => make(k));

/** How many are dependent, once each combination has been checked. */
function countDependent(vectors, repeatsFirst) {
  const [starts, keys, values] = [[0], [], []];
  for (const vector of vectors) {
    vector.forEach((value, key) => value !== 0 && keys.push(key) && values.push(value));
    starts.push(keys.length);
  }
  const found = addon().dependencies(
    {
      starts: Int32Array.from(starts),
      keys: Int32Array.from(keys),
      values: Float64Array.from(values),
    },
    repeatsFirst,
  );
  for (const { index, indices, coefficients } of found) {
    const rest = vectors[index].map((value, key) =>
      indices.reduce((sum, i, k) => sum - coefficients[k] * vectors[i][key], value),
    );
    expect(Math.hypot(...rest)).toBeLessThan(1e-10);
  }
  return found.length;
}

test.each([false, true])("repeats of either sign are found, with repeatsFirst = %s", (first) => {
  const [u, v] = [
    [1, 2, 0, -1],
    [0, 1, 1, 0],
  ];
  const vectors = [u, v, u.map((x) => 0 - x), [1, 3, 1, -1], [1, 3, 1, -1], [1, -2, 0, -1], v];
  expect(countDependent(vectors, first)).toBe(4);
});

test("long dense vectors are judged on all their keys", () => {
  const vectors = range(5, () => range(200, uniform));
  const sum = vectors[0].map((value, key) => value + vectors[3][key]);
  expect(countDependent(vectors)).toBe(0);
  expect(countDependent([...vectors, sum])).toBe(1);
  expect(countDependent([...vectors, sum.with(199, 0.5)])).toBe(0);
});

test("so are sparse ones with many crowded keys", () => {
  const [pairs, crowded] = [320, 80];
  const vectors = range(2 * pairs, (k) => [
    ...range(2 * pairs, (key) => (key >> 1 === k >> 1 ? (key & k & 1 ? -1 : 1) : 0)),
    ...range(crowded, () => (k % 2 ? uniform() : 0)),
  ]);
  const sum = vectors[0].map((value, key) => value + vectors[3][key]);
  expect(countDependent(vectors)).toBe(0);
  expect(countDependent([...vectors, sum])).toBe(1);
  expect(countDependent([...vectors, sum.with(2 * pairs, 5)])).toBe(0);
});
