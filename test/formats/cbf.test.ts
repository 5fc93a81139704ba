import { describe, expect, test } from "vitest";
import { convert } from "../../src/formats/convert.ts";
import { parseStart } from "../../src/formats/save-solution.ts";
import { withArrows } from "../../src/presolve/arrows.ts";
import { plantedProgram } from "./planted.ts";
import { converted, faultOf, read, solved } from "./support.ts";

const HEAD = "VER|3|OBJSENSE|MIN";
const LP = `${HEAD}|VAR|2 1|L+ 2|CON|1 1|L+ 1|OBJACOORD|2|0 1|1 2|ACOORD|2|0 0 1|0 1 1|BCOORD|1|0 -3`;

describe("a program with a planted optimum", () => {
  const few = [
    ["F", 1],
    ["L+", 2],
    ["Q", 3],
  ];
  const many = [
    ["L-", 2],
    ["QR", 4],
    ["L=", 1],
    ["F", 2],
    ["Q", 4],
    ["L+", 3],
    ["SVECPSD", 3],
    ["Q", 1],
    ["QR", 2],
  ];
  const shapes = [
    [
      "more rows than variables",
      "y",
      {
        variables: [...few, ["L=", 1], ["L-", 1], ["QR", 3]],
        rows: many,
        psdVariables: [2],
        psdRows: [4, 3],
      },
    ],
    [
      "more variables than rows",
      "X",
      {
        variables: many,
        rows: [...few, ["L=", 2], ["L-", 1], ["QR", 3]],
        psdVariables: [4, 3],
        psdRows: [2],
      },
    ],
    [
      "long cones among the rows",
      "y",
      {
        variables: [["F", 5]],
        rows: [
          ["Q", 140],
          ["QR", 67],
        ],
      },
    ],
    [
      "long cones among the variables",
      "X",
      {
        variables: [
          ["Q", 66],
          ["QR", 131],
        ],
        rows: [["L=", 5]],
      },
    ],
  ];

  describe.each(shapes)("and %s", (_, side, shape) => {
    test.each([1, -1])("gives it, in its own variables, for sense %i", async (sense) => {
      const planted = plantedProgram(shape, sense, 5 + sense);
      const { file, result, variables } = await solved(planted.text);
      expect(file.convention.primal).toBe(side);
      expect(result.status).toBe("solved");
      expect(result.objective).toBeCloseTo(planted.optimum, 4);
      expect(planted.optimalityError(variables)).toBeLessThan(1e-4);
    });

    test.each(["cbf", "sedumi"])("keeps it when converted to %s", async (target) => {
      const planted = plantedProgram(shape, -1, 2);
      const file = await read(planted.text);
      const warnings = convert(file, target).warnings.join(" ");
      const { objective } = (await solved(converted(file, target))).result;
      const constant = Number(/add ([\d.]+)/.exec(warnings)?.[1] ?? 0);
      expect((/flipped/.test(warnings) ? -objective : objective) + constant).toBeCloseTo(
        planted.optimum,
        4,
      );
    });
  });

  test.each([
    {
      variables: [
        ["F", 1],
        ["L+", 2],
      ],
      rows: [
        ["L-", 4],
        ["L=", 1],
      ],
      psdVariables: [2],
      psdRows: [4],
    },
    {
      variables: [
        ["F", 1],
        ["L-", 4],
        ["SVECPSD", 2],
      ],
      rows: [
        ["L+", 1],
        ["L=", 2],
      ],
      psdVariables: [4],
      psdRows: [2],
    },
  ])("reads its own .sol file back as the same point", async (shape) => {
    const { file, point, text } = await solved(plantedProgram(shape, 1, 3).text);
    const back = parseStart("start", Buffer.from(text), file);
    for (const part of ["X", "y", "Y"])
      expect([...back[part]]).toEqual(Array.from(point[part], (value) => expect.closeTo(value, 5)));
  });
});

test("a .sol file has the variables, then each cone's value and multiplier", async () => {
  const [first, ...entries] = (await solved(LP)).text
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  expect(first).toEqual([expect.closeTo(3, 5), expect.closeTo(0, 5)]);
  expect(entries.filter((entry) => Math.abs(entry[4]) > 1e-5)).toEqual([
    [1, 1, 1, 1, expect.closeTo(3, 5)],
    [2, 1, 2, 2, expect.closeTo(1, 5)],
    [2, 2, 1, 1, expect.closeTo(1, 5)],
  ]);
});

test.each([
  ["X", `${HEAD}|VAR|2 1|L+ 2|CON|1 1|L- 1|ACOORD|2|0 0 1|0 1 1|BCOORD|1|0 1`, "primal_infeasible"],
  [
    "y",
    `${HEAD}|VAR|1 1|F 1|CON|2 2|L+ 1|L- 1|ACOORD|2|0 0 1|1 0 1|BCOORD|1|1 1`,
    "primal_infeasible",
  ],
  [
    "X",
    `${HEAD}|VAR|2 1|L+ 2|CON|1 1|L+ 1|OBJACOORD|1|0 -1|ACOORD|2|0 0 1|0 1 1`,
    "dual_infeasible",
  ],
  [
    "y",
    `${HEAD}|VAR|1 1|F 1|CON|2 1|L+ 2|OBJACOORD|1|0 -1|ACOORD|2|0 0 1|1 0 2`,
    "dual_infeasible",
  ],
])("posed in %s, the words primal and dual are the file's", async (side, text, status) => {
  const { file, result, variables } = await solved(text);
  expect([file.convention.primal, result.status]).toEqual([side, status]);
  // A ray improves its side's objective: −bᵀy or −cᵀx is positive.
  expect(
    status === "primal_infeasible" ? -variables.y.real.at(-1) : variables.x.real[0],
  ).toBeGreaterThan(0);
});

test("the Schur matrix has the order of the smaller side", async () => {
  const order = async (text) => (await read(`${HEAD}|${text}`)).problem.b.length;
  expect(await order("PSDVAR|1|500|CON|3 1|L+ 3")).toBe(3);
  expect(await order("VAR|3 1|L+ 3|PSDCON|1|500")).toBe(3);
});

test("a problem without cones is solved", async () => {
  const text = `${HEAD}|VAR|1 1|F 1|CON|1 1|L= 1|OBJACOORD|1|0 2|ACOORD|1|0 0 1|BCOORD|1|0 -4`;
  expect((await solved(text)).result.objective).toBeCloseTo(8, 5);
});

test("of a sequence, the first is solved", async () => {
  const { result } = await solved(`${LP}|CHANGE|BCOORD|1|0 -5`);
  expect(result.objective).toBeCloseTo(3, 5);
  expect(result.warnings).toEqual([expect.stringMatching(/CHANGE/)]);
});

test("embeddings keep the decimals as written", async () => {
  const text = `${HEAD}|VAR|1 1|F 1|CON|3 1|QR 3|OBJACOORD|1|0 0.7|ACOORD|1|0 0 0.1|BCOORD|2|1 0.3|2 1.1`;
  const { problem } = await read(text);
  const decimals = ({ entries, exact }) =>
    Array.from(entries.value, (_, e) => String(exact.value(e)));
  expect(decimals(problem)).toEqual(["3e-1", "1.1", "1e-1"]);
  expect(decimals(withArrows(problem))).toEqual(["3e-1", "1.1", "2e-1"]);
  expect(String(problem.exact.b(0))).toBe("7e-1");
});

test.each([
  [`${HEAD}|VAR|3 1|GMEAN 3`, 7, /geometric-mean cones \("GMEAN"\)/],
  [`${HEAD}|VAR|4 1|EXP 4`, 7, /the cone's size/],
  [`${HEAD}|POWCONES|1 2|2|1|0`, 9, /must be positive/],
  [`${HEAD}|POWCONES|1 3|2|1|1`, 6, /announces 3 weights, but has 2/],
  [`${HEAD}|POWCONES|1 2|2|1|1|CON|3 1|@0:POW* 3`, 12, /no earlier POW\*CONES/],
  [`${HEAD}|VAR|3 1|F 2`, 6, /announces 3 scalars, but its cones hold 2/],
  [`${HEAD}|VAR|4 1|SVECPSD 4`, 7, /triangle/],
  ["VER|5", 2, /from 1 to 4/],
  ["VER|1|VAR|1 1|F 1", 5, /no OBJSENSE/],
  [LP.replace("|ACOORD|2", "|ACOORD|3"), 19, /ACOORD announces 3 lines, but ends after 2/],
  [LP.replace("|ACOORD|2", "|ACOORD|1"), 18, /ACOORD has more lines than it announces/],
  [LP.replace("0 1 1", "0 0 1"), 18, /already given on line 17/],
  [LP.replace("0 1 1", "0 2 1"), 18, /scalar variable is 2, but must be from 0 to 1/],
  [LP.replace("0 -3", "0 -3,5"), 21, /decimal comma/],
  [`${LP}|DCOORD|1|0 0 0 1`, 24, /matrix constraint, but none is declared/],
  [`${LP}|VAR|0 0`, 22, /VAR was already given on line 5/],
  [`${LP}|constructor`, 22, /expected a keyword/],
])("%s is refused on line %i", async (text, line, message) => {
  const { place, reason } = await faultOf(text);
  expect(reason).toMatch(message);
  expect(place.line).toBe(line);
});
