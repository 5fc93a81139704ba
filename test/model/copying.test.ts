import { expect, test } from "vitest";
import { matlabText, numpyText } from "../../app/renderer/views/matrix-text.ts";
import { variablesOf } from "../../src/report/content/variables.ts";
import { agree, describe, octaves } from "./octave/compare.ts";
import { solveScript, valueAfter } from "./support.ts";

const VALUES = [
  "[1 Inf; -Inf NaN]",
  "-Inf",
  "[1+2i, -1e-30i; 3, complex(NaN, -Inf)]",
  "0.1 - 2e21i",
];

async function copied(value, write) {
  const { variables, infinite } = await solveScript(`sdpvar t; optimize(t >= 0, t); x = ${value};`);
  return write(variablesOf(JSON.parse(JSON.stringify({ variables, infinite }))).at(-1));
}

test("what the window copies is the same value in Octave, and in a model", async () => {
  const texts = await Promise.all(VALUES.map((value) => copied(value, matlabText)));
  const theirs = octaves(
    texts.map((text) => text.replaceAll("\n", "")),
    "",
  );
  for (const [k, value] of VALUES.entries()) {
    const own = describe(valueAfter(`x = ${value};`));
    expect([agree(own, theirs[k], 0), agree(own, describe(valueAfter(texts[k])), 0)]).toEqual([
      true,
      true,
    ]);
  }
});

test("NumPy gets its own words", async () => {
  expect(await copied("[1-2i, -Inf, NaN]", numpyText)).toBe(
    "x = np.array([[1-2j, -np.inf, np.nan]])",
  );
});
