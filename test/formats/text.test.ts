import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseStart } from "../../src/formats/save-solution.ts";
import { SDPA_SYNTAX } from "../../src/formats/sdpa/header.ts";
import { Scanner } from "../../src/formats/text/scanner.ts";
import { Source } from "../../src/formats/text/source.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { gzipSync } from "node:zlib";
import { faultOf, lines, numbersOf, read } from "./support.ts";

const scan = (text) =>
  new Scanner(new Source("input", Buffer.from(text)), SDPA_SYNTAX).number("a number");

describe("numbers", () => {
  test("are rounded as the language rounds them", () => {
    const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: "large" });
    const texts = fc
      .tuple(
        fc.constantFrom("", "-", "+"),
        digits(18),
        digits(18),
        fc.integer({ min: -280, max: 280 }),
      )
      .map(([sign, whole, fraction, exponent]) => `${sign}${whole}.${fraction}e${exponent}`);
    fc.assert(
      fc.property(texts, (text) => scan(text) === Number(text)),
      { numRuns: 10_000 },
    );
  });

  test("are rounded rightly even next to a tie between two doubles", () => {
    const ties = fc.tuple(
      fc.bigInt(2n ** 52n, 2n ** 53n - 1n),
      fc.integer({ min: -90, max: 40 }),
      fc.integer({ min: 16, max: 32 }),
    );
    const check = ([mantissa, exponent, digits]) => {
      const text = new Decimal(2n * mantissa + 1n, 0)
        .times(Decimal.of(2 ** exponent))
        .toString(digits);
      return scan(text) === Number(text);
    };
    fc.assert(fc.property(ties, check), { numRuns: 10_000 });
  });

  test.each([
    ["1.", 1],
    [".5", 0.5],
    ["+1D2", 100],
    ["1d-2", 0.01],
    ["5e-324", 5e-324],
    ["0e999", 0],
    ["2=m", 2],
    ["2* note", 2],
  ])("%s is %d", (text, value) => expect(scan(text)).toBe(value));

  test.each([
    ".",
    "-",
    "1e",
    "1e+",
    "1.2.3",
    "0x10",
    "1/2.5",
    "2*pi",
    "3*0",
    "1.#INF",
    "-1.#IND",
    "50%",
    "Inf",
    "1e999",
    "1e-999",
    "1_000",
  ])("%s is refused, and quoted whole", (text) =>
    expect(() => scan(text)).toThrow(JSON.stringify(text)),
  );
});

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer);
const SAVINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "UTF-32": (text) => utf32(`\ufeff${text}`),
  "Latin-1": (text) => Buffer.from(`# problème\n${text.replaceAll(" ", "\xa0")}`, "latin1"),
  "Windows-1252's dash": (text) => Buffer.from(text.replaceAll("-", "\x96"), "latin1"),
  "a mark before Latin-1": (text) => Buffer.from(`\xef\xbb\xbf# \xe9\n${text}`, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "Unicode line ends": (text) => text.replaceAll("\n", "\u2028"),
  tabs: (text) => text.replaceAll(" ", "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "the Unicode minus": (text) => text.replaceAll("-", "\u2212"),
  "Fortran's exponents": (text) => text.replace(/(\d)e/g, "$1D"),
  "blank lines and indents": (text) => text.replaceAll("\n", "  \n\n\t"),
  "a spreadsheet's empty cells": (text) => text.replaceAll(" ", ";").replaceAll("\n", ";;\n"),
  "DOS's end of file": (text) => `${text}\x1a`,
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) =>
    Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
};

const SAMPLES = {
  sparse: lines("2|1|2|4 9|0 1 1 2 -1.5e-1|1 1 1 1 1|2 1 2 2 1|"),
  dense: lines("2|1|2|4 9|0 -1.5e-1|-1.5e-1 0|1 0|0 0|0 0|0 1|"),
  CBF: lines(
    "VER|1|OBJSENSE|MIN|VAR|2 1|F 2|PSDCON|1|2|OBJACOORD|2|0 4|1 9|HCOORD|2|0 0 0 0 1|0 1 1 1 1|DCOORD|1|0 1 0 1.5e-1|CON|0 1|L- 0|",
  ),
};

describe.each(Object.entries(SAVINGS))("with %s", (_, save) => {
  test.each(Object.entries(SAMPLES))("%s text is the same problem", async (_, text) => {
    const { problem, warnings } = await read(Buffer.from(save(text)));
    expect(numbersOf(problem)).toEqual(numbersOf((await read(SAMPLES.sparse)).problem));
    expect(problem.exact.value(0).toString()).toBe("1.5e-1");
    expect(warnings).toEqual([]);
  });

  test("a .sol file is the same point", async () => {
    const text = lines("1.5|-2.5e-1|1 1 1 1 3|1 1 2 1 -1|2 1 2 2 7e0|");
    const point = parseStart("start", Buffer.from(save(text)), await read(SAMPLES.sparse));
    expect([point.y, point.Y, point.X].map((part) => [...part])).toEqual([
      [-1.5, 0.25],
      [3, -1, 0],
      [0, 0, 7],
    ]);
  });
});

test.each(["CRLF", "CR", "UTF-16", "no-break spaces", "gzip"])(
  "with %s, a fault keeps its place",
  async (name) => {
    const { place } = await faultOf(
      Buffer.from(SAVINGS[name](SAMPLES.sparse.replace("2 1 2 2", "2 1 2 x"))),
    );
    expect(place).toMatchObject({ line: 7, column: 7 });
  },
);

test.each([
  ["", /is empty/],
  ['{ "runs": [|1, 2] }', /this is JSON/],
  ["* nothing|", /nothing but comments/],
  ["My problem|2|1", /found "My"; a title or comment must start with/],
  ["%PDF-1.4|stream\0\x01", /binary file/],
  ["PK\x03\x04", /zip archive/],
])("%j is no problem file", async (text, message) => {
  expect((await faultOf(text)).message).toMatch(message);
});
