import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  cellColumn,
  column,
  matrixOfRows,
  rowVector,
  struct,
  text,
} from "../../src/formats/mat/build.ts";
import { readMatFile } from "../../src/formats/mat/read.ts";
import { toDense } from "../../src/formats/mat/values.ts";
import { scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";
import { faultOf, matFile, PYTHON, python, read, solved } from "./support.ts";

const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));
const cone = (fields) =>
  struct(
    Object.fromEntries(
      Object.entries(fields).map(([name, sizes]) => [name, rowVector([sizes].flat())]),
    ),
  );
const complexRows = (re, im) => ({ ...matrixOfRows(re), imaginary: matrixOfRows(im).real });

describe("MAT-files", () => {
  test.skipIf(!PYTHON).each(["True", "False"])(
    "from SciPy, with compression %s, are read",
    (compress) => {
      const path = join(scratchFolder(), "a.mat");
      python(
        `import sys, numpy as np, scipy.io, scipy.sparse as sp
cell = np.empty((1, 2), object); cell[0, 0] = "é"; cell[0, 1] = np.zeros((0, 3))
scipy.io.savemat(sys.argv[1], dict(
  pages=np.arange(12).reshape((2, 3, 2), order="F"), small=np.int8(-3), single=np.float32(0.5),
  z=np.array([[1 + 2j]]), flags=sp.csc_matrix(np.eye(2, dtype=bool)), none=sp.csc_matrix((2, 2)),
  S=sp.csc_matrix([[0, 1j], [2, 0]]), K=dict(s=[2.0, 3], inner=dict(cell=cell))), do_compression=${compress})`,
        path,
      );
      const found = Object.fromEntries(readMatFile(path, readFileSync(path)));
      const dense = (name, part = "real") => [...toDense(found[name])[part]];
      expect(found.pages.dimensions).toEqual([2, 3, 2]);
      expect(dense("pages")).toEqual([...Array(12).keys()]);
      expect([dense("small"), dense("single"), dense("z", "imaginary")]).toEqual([
        [-3],
        [0.5],
        [2],
      ]);
      expect([dense("flags"), dense("none")]).toEqual([
        [1, 0, 0, 1],
        [0, 0, 0, 0],
      ]);
      expect([dense("S"), dense("S", "imaginary")]).toEqual([
        [0, 2, 0, 0],
        [0, 0, 1, 0],
      ]);
      const [{ cells }] = found.K.fields.get("inner")[0].fields.get("cell");
      expect(cells).toMatchObject([{ text: "é" }, { dimensions: [0, 3] }]);
    },
  );

  test("are read in big-endian order, with numbers stored narrower than their class", () => {
    const header = Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x01\0MI`, "latin1");
    const words =
      "0000000e 00000030 00000006 00000008 00000006 00000000 00000005 00000008 00000001 00000002 00010001 78000000 00040003 fffe0102";
    const bytes = Buffer.concat([header, Buffer.from(words.replaceAll(" ", ""), "hex")]);
    expect([...readMatFile("a", bytes).get("x").real]).toEqual([-2, 258]);
  });

  test.each([
    [`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`, /damaged/],
    ["# Created by Octave 8.2.0, Mon Jan 1\n# name: A\n# type: matrix\n", /Octave.* '-v7'/],
  ])("of other kinds get advice", async (head, message) => {
    expect((await faultOf(Buffer.from(head, "latin1"))).message).toMatch(message);
  });

  test("without a problem are described", async () => {
    expect((await faultOf(matFile({ A: column([1]), B: column([2]) }))).message).toMatch(
      /but the file holds A, B$/,
    );
  });
});

describe("SeDuMi data", () => {
  // x = (f, l, q₁…q₃, r₁…r₃, S): f = l − 5, (q₂, q₃) = (3, 4), (r₂, r₃) = (1, 2), S₁₂ = 1.
  const row = (entries) => Object.assign(Array(12).fill(0), entries);
  const A = [
    row({ 0: 1, 1: -1 }),
    row({ 3: 1 }),
    row({ 4: 1 }),
    row({ 6: 1 }),
    row({ 7: 1 }),
    row({ 10: 1 }),
  ];
  const At = A[0].map((_, j) => A.map((entries) => entries[j]));
  const [b, c] = [[-5, 3, 4, 1, 2, 1], row({ 0: 1, 2: 1, 5: 1, 8: 4, 11: 9 })];
  const data = {
    A: matrixOfRows(A),
    b: column(b),
    c: column(c),
    K: cone({ f: 1, l: 1, q: 3, r: 3, s: 2 }),
  };

  test("gives x, y and z in the order of the file", async () => {
    const { result, variables, text } = await solved(matFile(data), { tolerance: 1e-9 });
    expect(result).toMatchObject({ objective: expect.closeTo(14, 6), warnings: [] });
    expect([...variables.x.real]).toEqual(near([-5, 0, 5, 3, 4, 2, 1, 2, 1.5, 1, 1, 2 / 3], 3));
    expect([...variables.y.real]).toEqual(near([1, 0.6, 0.8, -2, 2, 12], 3));
    expect([...variables.z.real]).toEqual(near([0, 1, 1, -0.6, -0.8, 1, 2, -2, 4, -6, -6, 9], 3));
    expect(text.split("\n")[0].split(" ").map(Number)).toEqual(
      near([-1, -0.6, -0.8, 2, -2, -12], 3),
    );
  });

  test.each([
    ["At", { At: matrixOfRows(At), b: rowVector(b), c: rowVector(c), K: data.K }],
    ["a transposed A", { ...data, A: matrixOfRows(At) }],
    ["an At that is not transposed", { At: data.A, b: data.b, c: data.c, K: data.K }],
    ["one struct", { note: text("mine"), model: struct(data) }],
    [
      "zeros and other fields in K",
      { ...data, K: cone({ f: 1, l: 1, q: [0, 3], r: 3, s: [2, 0], e: 0, rank: [] }) },
    ],
  ])("is the same with %s", async (_, variables) => {
    expect((await read(matFile(variables))).problem).toEqual((await read(matFile(data))).problem);
  });

  test("has the exact mean of an entry and its mirror image", async () => {
    const { exact } = (
      await read(
        matFile({
          A: rowVector([0, 2 ** -60, 2, 0]),
          b: column([1]),
          c: column([0]),
          K: cone({ s: 2 }),
        }),
      )
    ).problem;
    expect(exact.value(0).split(2)).toEqual([1, 2 ** -61]);
  });

  test("with a Hermitian block finds an eigenvector", async () => {
    // C = [2, i; −i, 2] has the eigenvalue 1 for (1, i) / √2.
    const variables = {
      A: rowVector([1, 0, 0, 1]),
      b: column([1]),
      c: column([2, 0, 0, 2], [0, -1, 1, 0]),
    };
    for (const K of [cone({ s: 2, scomplex: 1 }), cone({ z: 2 })]) {
      const {
        result,
        variables: { x },
      } = await solved(matFile({ ...variables, K }));
      expect(result.objective).toBeCloseTo(1, 5);
      expect([...x.real, ...x.imaginary]).toEqual(near([0.5, 0, 0, 0.5, 0, 0.5, -0.5, 0]));
    }
    expect((await read(matFile({ ...variables, K: cone({ s: 2 }) }))).warnings[0]).toMatch(
      /only its real part/,
    );
  });

  test.each([
    [
      "A",
      complexRows(
        [
          [0, 0, 1],
          [1, 0, 0],
        ],
        [
          [0, 0, 1],
          [0, 0, 0],
        ],
      ),
    ],
    [
      "At",
      complexRows(
        [
          [0, 1],
          [0, 0],
          [1, 0],
        ],
        [
          [0, 0],
          [0, 0],
          [-1, 0],
        ],
      ),
    ],
  ])("with complex components and rows, given as %s", async (name, matrix) => {
    // The least t ≥ |w| with (1 + i)w = −1 + 7i, and a free f = 2i.
    const K = cone({ f: 1, q: 2, xcomplex: [3, 1], ycomplex: [1, 2] });
    const file = matFile({ [name]: matrix, b: column([-1, 0], [7, 2]), c: column([0, 1, 0]), K });
    const { x, y } = (await solved(file)).variables;
    expect([...x.real, ...x.imaginary]).toEqual(near([0, 5, 3, 2, 0, 4], 3));
    expect([y.real[0], y.imaginary[0]]).toEqual(near([-0.1, 0.7], 3));
  });

  test.each([
    [{ K: cone({ l: 11 }) }, /K describes 11 components of x, but A is a 6×12 array/],
    [{ K: cone({ l: 9, e: 1 }) }, /exponential cones \(K.e\)/],
    [{ K: cone({ l: 1.5 }) }, /K.l holds 1.5/],
    [{ b: column([1, 2]) }, /b has 2 elements, but must have 6/],
    [{ c: column(row({ 3: NaN })) }, /c holds NaN/],
    [{ b: text("b") }, /b must be a matrix of numbers, but is a 1×1 text/],
  ])("is refused with the cause", async (change, message) => {
    expect((await faultOf(matFile({ ...data, ...change }))).message).toMatch(message);
  });
});

describe("SDPT3 data", () => {
  // X₁ = diag(S, T) with S₁₃ = 1, S₂₂ = 2 and T = 7; q₂ = 3; u = l − 5.
  const blk = {
    kind: "cell",
    dimensions: [4, 2],
    cells: [..."sqlu"].map(text).concat([[3, 1], [2], [1], [1]].map(rowVector)),
  };
  const table = (height, width, entries) =>
    matrixOfRows(
      Array.from({ length: height }, (_, i) =>
        Array.from({ length: width }, (_, j) => entries[`${i}${j}`] ?? 0),
      ),
    );
  const C = cellColumn([
    table(4, 4, { "00": 4, 22: 9, 33: 1 }),
    column([1, 0]),
    column([0]),
    column([1]),
  ]);
  const b = column([1, 2, 7, 3, -5]);
  const others = [table(2, 5, { 13: 1 }), table(1, 5, { "04": -1 }), table(5, 1, { 40: 1 })];
  const At = cellColumn([table(7, 5, { 30: Math.SQRT1_2, 21: 1, 62: 1 }), ...others]);

  test("gives X, y and Z in the cells of blk", async () => {
    const { result, variables } = await solved(matFile({ blk, At, C, b }), { tolerance: 1e-9 });
    expect(result.objective).toBeCloseTo(12 + 7 + 3 - 5, 6);
    expect(variables.X.cells.map((cell) => [...toDense(cell).real])).toEqual(
      [[1.5, 0, 1, 0, 0, 2, 0, 0, 1, 0, 2 / 3, 0, 0, 0, 0, 7], [3, 3], [0], [-5]].map((cell) =>
        near(cell, 3),
      ),
    );
    expect([...variables.y.real]).toEqual(near([12, 0, 1, 1, 1], 3));
  });

  test("may have a cell for each constraint", async () => {
    const cells = Array(20).fill(column([]));
    Object.assign(cells, {
      0: table(4, 4, { "02": 0.5, 20: 0.5 }),
      4: table(4, 4, { 11: 1 }),
      8: table(4, 4, { 33: 1 }),
    });
    Object.assign(cells, { 13: column([0, 1]), 18: column([-1]), 19: column([1]) });
    const plain = await read(
      matFile({ blk, At: { kind: "cell", dimensions: [4, 5], cells }, C, b }),
    );
    expect(plain.problem).toEqual((await read(matFile({ blk, At, C, b }))).problem);
  });

  test.each([
    [
      { At: cellColumn([table(6, 5, {}), ...others]) },
      /At\{1\} is a 6×5 array, but by blk and b it must be 7×5/,
    ],
    [
      { C: cellColumn([table(4, 4, { "03": 1 }), ...C.cells.slice(1)]) },
      /C\{1\}\(1,4\) .* outside the blocks/,
    ],
    [{ C: cellColumn(C.cells.slice(1)) }, /C must have a cell for each of the 4 rows/],
  ])("is refused with the cause", async (change, message) => {
    expect((await faultOf(matFile({ blk, At, C, b, ...change }))).message).toMatch(message);
  });
});

test("a model's solution is saved under names that MATLAB allows", async () => {
  const path = join(scratchFolder(), "a.lmi");
  writeFileSync(path, "variable γ\nvariable info\nminimize(γ + info)\nγ >= 2\ninfo >= 3\n");
  conewalk("solve", path, "--solution", `${path}.mat`);
  const saved = readMatFile(path, readFileSync(`${path}.mat`));
  expect([...saved.keys()]).toEqual(["gamma", "info", "info_"]);
  expect([...saved.get("gamma").real, ...saved.get("info").real]).toEqual(near([2, 3]));
});
