import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readWrittenJson } from "../../src/formats/text/json.ts";
import { packagePath } from "../../src/package-root.ts";
import { locatorIn } from "../../src/study/locate.ts";
import { readPlan } from "../../src/study/plan.ts";

const GOOD = { formatVersion: 1, problems: ["corner.dat-s"] };
const planOfText = (text) =>
  readPlan("s.json", Buffer.from(text), locatorIn(packagePath("examples")));
const plan = (changes) => planOfText(JSON.stringify({ ...GOOD, ...changes }, null, 1));
const family = (generate, seeds?) => ({ problems: [{ generate, seeds }] });

test("every combination is laid out for every problem, and a group varies options together", () => {
  const { problems, factors, settings } = plan({
    problems: ["corner.dat-s", { generate: { order: 6 }, seeds: { from: 3, to: 5 } }],
    options: { method: "superlinear", step: "safe" },
    vary: {
      direction: ["nt", "aho"],
      width: [{ name: "narrow", beta1: 0.05, beta2: 0.2 }, { beta1: 0.3 }],
    },
  });
  expect(problems.map(({ recipe }) => recipe?.seed)).toEqual([undefined, 3, 4, 5]);
  expect(problems[1].recipe.draw).toBe("generic");
  expect(factors[1].levels.map(({ value }) => value)).toEqual(["narrow", "β₁ = 0.3"]);
  expect(settings.map(({ options: o }) => [o.direction, o.beta1, o.beta2, o.step])).toEqual([
    ["nt", 0.05, 0.2, "safe"],
    ["nt", 0.3, 0.41, "safe"],
    ["aho", 0.05, 0.2, "safe"],
    ["aho", 0.3, 0.41, "safe"],
  ]);
});

test.each(
  [
    [{ varry: {} }, /varry: there is no such key; did you mean "vary"/],
    [{ options: { tolerence: 1e-9 } }, /options.tolerence: .*did you mean "tolerance"/],
    [{ options: { "max-iterations": 9 } }, /did you mean "maxIterations"/],
    [{ options: { tol: 1e-9 } }, /did you mean "tolerance"/],
    [{ options: { tolerance: "1e-9" } }, /options.tolerance: tolerance must be a number/],
    [{ vary: { directions: ["hkm"] } }, /vary.directions: .*did you mean "direction"/],
    [{ vary: { step: ["safe", "longst"] } }, /vary.step\[1\]: .*did you mean "longest"/],
    [{ vary: { step: "safe" } }, /vary.step: expected a list/],
    [{ vary: { step: [] } }, /vary.step: expected a list/],
    [{ vary: { step: ["safe", "safe"] } }, /vary.step\[1\]: this is in the list already/],
    [{ vary: { beta2: [0.41, 0.1] } }, /vary: β₁ = 0.25 and β₂ = 0.1 break/],
    [{ vary: { step: ["safe"], own: [{ step: "auto" }] } }, /step is varied by "step" already/],
    [{ vary: { status: [{ step: "auto" }] } }, /vary.status: a group's name/],
    [{ problems: ["corner.dat-S"] }, process.platform === "linux" ? /"corner.dat-s"/ : undefined],
    [{ problems: ["models"] }, /problems\[0\]: models is not a file/],
    [{ problems: undefined }, /problems: expected a list/],
    [{ problems: [{ generate: {}, seed: 2 }] }, /problems\[0\].seed: .*did you mean "seeds"/],
    [family({ kind: "fase" }), /generate.kind: .*did you mean "face"/],
    [family({ ordre: 5 }), /generate.ordre: .*did you mean "order"/],
    [family({ order: 3 }), /generate: the order must be/],
    [family({}, { from: 5, to: 1 }), /seeds.to: expected at least 5/],
    [family({}, { from: 1, to: 1e9 }), /limit of 20000/],
    [family({}, [-1]), /seeds: the seed must be/],
    [{ formatVersion: 2, later: true }, /format 2; update Conewalk/],
  ].filter(([, message]) => message),
)("%j is refused", (changes, message) => {
  expect(() => plan(changes)).toThrow(message);
});

test.each([
  [
    '{\n "problems": ["corner.dat-s"],\n "vary": { "stepp": ["safe"] }\n}',
    "s.json:3:12: vary.stepp",
  ],
  ['{\n "problems": ["corner.dat-s",]\n}', "s.json:2:30: expected a value, but found ]"],
  ['{ "vary": {},\n  "vary": {} }', 's.json:2:3: the key "vary" is given twice'],
  ['{ "problems": ["a\\q"] }', "write \\ as \\\\"],
  ['{ "problems": [', "s.json:1:16: expected a value, but found the end of the file"],
  ["[".repeat(1e5), "nested too deeply"],
])("a fault is shown at its line and column: %#", (text, message) => {
  expect(() => planOfText(text)).toThrow(message);
});

test("a study reads the same however it was saved", () => {
  const text = readFileSync(packagePath("examples/studies/superlinear.json"), "utf8");
  const clean = planOfText(text);
  expect(clean.problems.length * clean.settings.length).toBe(1200);
  for (const saved of [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    text.replace(/"([^"]*)"/g, "“$1”"),
  ])
    expect(planOfText(saved)).toEqual(clean);
});

test("any JSON is read as JSON.parse reads it", () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4, stringUnit: "binary" }), (value) => {
      const text = JSON.stringify(value, null, 1);
      expect(readWrittenJson("x", Buffer.from(text)).value).toEqual(JSON.parse(text));
    }),
  );
});
