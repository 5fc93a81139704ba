import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { readWithin } from "../../src/formats/deadline.ts";
import { open } from "../../src/open.ts";
import { isShareAddressable } from "../../src/engines/interior/memory.ts";

const opened = (text) => open({ name: "p", bytes: Buffer.from(text) });

test.each([
  ["15 diagonal blocks", `1\n15\n${"-100000000 ".repeat(15)}\n1\n1 1 1 1 1\n`],
  ["a lone matrix", "1\n1\n20000\n1\n1 1 1 1 1\n"],
  ["CBF's variables", "VER\n3\nOBJSENSE\nMIN\nVAR\n90000000 1\nL+ 90000000\nOBJACOORD\n1\n0 1\n"],
  ["CBF's matrix", "VER\n3\nOBJSENSE\nMIN\nPSDVAR\n1\n20000\nOBJFCOORD\n1\n0 0 0 1\n"],
])("a few bytes that declare %s are refused before memory is taken", async (_, text) => {
  const before = process.memoryUsage().arrayBuffers;
  await expect(opened(text)).rejects.toThrow(/declares \d+ rows.* only 1 nonzeros/);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e8);
});

test("a block as large is read if its rows are used", async () => {
  const diagonal = Array.from({ length: 20000 }, (_, k) => `1 1 ${k + 1} ${k + 1} 1\n`).join("");
  expect((await opened(`1\n1\n20000\n1\n${diagonal}`)).problem.blocks[0].order).toBe(20000);
});

test("reading obeys the time limit", async () => {
  const text = `${"\n".repeat(5e6)}1\n1\n1\n1\n1 1 1 1 1\n`;
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  try {
    for (const bytes of [text, gzipSync(text)])
      await expect(readWithin(2, () => opened(bytes))).rejects.toThrow(/time limit of 2 s/);
    expect((await readWithin(100, () => opened(text))).problem.b).toHaveLength(1);
  } finally {
    clock.mockRestore();
  }
});

test("a rank's share must have fewer than 2³¹ entries", () => {
  expect([46_000, 46_500].map((order) => isShareAddressable(order, 1))).toEqual([true, false]);
  expect([16, 64].map((ranks) => isShareAddressable(300_000, ranks))).toEqual([false, true]);
});
