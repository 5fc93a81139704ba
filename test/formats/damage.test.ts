import { constants, deflateRawSync, deflateSync, gzipSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isMatrix } from "../../src/cones/kinds.ts";
import { convert } from "../../src/formats/convert.ts";
import {
  cellColumn,
  column,
  matrixOfRows,
  rowVector,
  struct,
  text,
} from "../../src/formats/mat/build.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { plantedProgram } from "./planted.ts";
import { converted, faultOf, lines, matFile, read } from "./support.ts";

/** Damage to compressed data only ever reaches the checksum. */
function uncompressed(file) {
  const parts = [file.subarray(0, 128)];
  for (let at = 128; at < file.length; at += 8 + file.readUInt32LE(at + 4))
    parts.push(inflateSync(file.subarray(at + 8)));
  return Buffer.concat(parts);
}

const sparse = Buffer.from(
  lines("2|2|2 -2|4 9|0 1 1 2 -1.5|1 1 1 1 1|2 1 2 2 1e-3|0 2 2 2 -5|1 2 1 1 7|"),
);
const shape = {
  variables: [
    ["F", 1],
    ["QR", 3],
  ],
  rows: [
    ["L=", 1],
    ["Q", 2],
  ],
  psdVariables: [2],
  psdRows: [2],
};
const sedumi = converted(await read(sparse), "sedumi");
const SAMPLES = {
  "SDPA sparse": sparse,
  "SDPA dense": converted(await read(sparse), "sdpa-dense"),
  CBF: Buffer.from(plantedProgram(shape, 1, 1).text.replace(/(\.\d)\d+/g, "$1")),
  gzip: gzipSync(sparse),
  "UTF-16": Buffer.from(`\ufeff${sparse}`, "utf16le"),
  "compressed SeDuMi": sedumi,
  SeDuMi: uncompressed(sedumi),
  "complex SeDuMi": uncompressed(
    matFile({
      A: rowVector([1, 2, 3, 4, 5, 6, 7]),
      b: column([1], [1]),
      c: column([0]),
      K: struct({
        q: column([3]),
        s: column([2]),
        scomplex: column([1]),
        xcomplex: column([2]),
        ycomplex: column([1]),
      }),
    }),
  ),
  SDPT3: uncompressed(
    matFile({
      blk: {
        kind: "cell",
        dimensions: [2, 2],
        cells: [text("s"), text("q"), column([2]), column([2])],
      },
      At: cellColumn([column([1, 2, 3]), column([4, 5])]),
      C: cellColumn([
        matrixOfRows([
          [1, 2],
          [2, 1],
        ]),
        column([1, 0]),
      ]),
      b: column([1]),
    }),
  ),
};

/** A problem must keep every promise of its type, since native code trusts them. */
async function expectProblemOrInputError(bytes) {
  const file = await read(bytes).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!file) return;
  const { blocks, b, entries, exact } = file.problem;
  const { matrix, block, row, column, value } = entries;
  const isSound = (e) =>
    matrix[e] >= 0 &&
    matrix[e] <= b.length &&
    row[e] >= 0 &&
    (row[e] <= column[e] || blocks[block[e]].kind === "hermitian") &&
    Math.max(row[e], column[e]) < blocks[block[e]].order &&
    (row[e] === column[e] || isMatrix(blocks[block[e]])) &&
    Number.isFinite(value[e]) &&
    value[e] !== 0 &&
    (!exact || exact.value(e).toNumber() === value[e]) &&
    (e === 0 ||
      (matrix[e] - matrix[e - 1] ||
        block[e] - block[e - 1] ||
        row[e] - row[e - 1] ||
        column[e] - column[e - 1]) > 0);
  expect(value.every((_, e) => isSound(e)) && b.every(Number.isFinite)).toBe(true);
}

describe.each(Object.entries(SAMPLES))(
  "a damaged %s file is a problem or an input error",
  (_, sample) => {
    test("when it is cut short anywhere", async () => {
      await read(sample);
      for (let length = 0; length < sample.length; length++)
        await expectProblemOrInputError(sample.subarray(0, length));
    });

    test("when bytes are changed, added or lost", async () => {
      const bytes = fc.oneof(
        fc.nat(255),
        fc.constantFrom(0, 1, 2, 5, 14, 127, 255, ...Buffer.from("0129-.e \n")),
      );
      const edit = fc.tuple(
        fc.noBias(fc.nat(sample.length)),
        fc.constantFrom(0, 1, 1, 1, 8),
        fc.array(bytes, { maxLength: 2 }),
        fc.boolean(),
      );
      const check = (edits) => {
        const damaged = [...sample];
        for (const [at, lost, added, inPlace] of edits)
          damaged.splice(at, inPlace ? added.length : lost, ...added);
        return expectProblemOrInputError(Buffer.from(damaged));
      };
      const numRuns = Number(process.env.CONEWALK_MUTATIONS ?? 500);
      await fc.assert(fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), check), {
        numRuns,
      });
    });
  },
);

describe("input past a limit is refused, with the limit", () => {
  const CBF = "VER|1|OBJSENSE|MIN";
  /** So many mebibytes of zeros, with the size that a real trailer would give. */
  function bomb(mebibytes) {
    const piece = deflateRawSync(Buffer.alloc(2 ** 20), { finishFlush: constants.Z_FULL_FLUSH });
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE((mebibytes * 2 ** 20) % 2 ** 32, 4);
    return Buffer.concat([
      gzipSync("").subarray(0, 10),
      ...Array(mebibytes).fill(piece),
      deflateRawSync(""),
      trailer,
    ]);
  }
  const packedTag = deflateSync(Buffer.from(Uint32Array.of(14, 2 ** 31).buffer));

  test.each([
    ["variables", "2000000000|1|1", /from 0 to 1000000$/],
    ["blocks", "1|2000000000|1", /from 1 to 1000000$/],
    ["a diagonal block", "1|1|-2000000000", /limit for a diagonal block is 100000000/],
    ["a number", `1|1|1|0.${"3".repeat(5000)}`, /limit of 2000/],
    [
      "both sides",
      `${CBF}|PSDVAR|1|2000|PSDCON|1|2000`,
      /Schur matrix is 2001000; the limit is 1000000/,
    ],
    ["coordinates", `${CBF}|PSDVAR|11|${"20000|".repeat(11)}`, /limit is 2000000000/],
    ["gzip", bomb(2048), /limit is 1073741824/],
    ["gzip whose trailer wraps around", bomb(4097), /unpacks to more than/],
    ["layers of gzip", [1, 2, 3, 4].reduce((bytes) => gzipSync(bytes), sparse), /limit of 3/],
    [
      "a compressed variable",
      Buffer.concat([
        matFile({}),
        Buffer.from(Uint32Array.of(15, packedTag.length).buffer),
        packedTag,
      ]),
      /limit of 1073741824 bytes/,
    ],
    [
      "nesting",
      matFile({
        x: Array(40)
          .fill(0)
          .reduce((inner) => cellColumn([inner]), column([1])),
      }),
      /limit of 32/,
    ],
  ])("%s", async (_, content, message) => {
    expect((await faultOf(content)).message).toMatch(message);
  });

  test("a cone that is too large as arrows is read, but not written as SDPA", async () => {
    const heads = Array.from({ length: 9999 }, (_, j) => `0 ${j} 1|`).join("");
    const file = await read(
      `${CBF}|VAR|9999 1|F 9999|CON|1000000 1|Q 1000000|ACOORD|9999|${heads}`,
    );
    expect(() => convert(file, "sdpa")).toThrow(/nonzeros .* the limit is 100000000/);
  });
});
