import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fixture, scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const FILES = [fixture("hard/duality-gap.dat-s"), fixture("paper/face.dat-s")];

function summaryAs(ending) {
  const path = join(scratchFolder(), `all.${ending}`);
  const { stdout } = conewalk(
    "solve",
    ...FILES,
    "--tolerance",
    "2e-7",
    "--json",
    "--summary",
    path,
  );
  return { text: readFileSync(path, "utf8"), batch: JSON.parse(stdout) };
}

test.each(["csv", "html", "tex"])(
  "a summary in %s has the warnings, the settings and the hashes",
  (ending) => {
    const { text } = summaryAs(ending);
    expect(text).toMatch(/a duality gap/);
    expect(text).toMatch(/tolerance 2e/);
    for (const file of FILES)
      expect(text).toContain(createHash("sha256").update(readFileSync(file)).digest("hex"));
  },
);

test("its CSV counts the iterations that found the start", () => {
  const { text, batch } = summaryAs("csv");
  const { iterations, auxiliary } = batch[1].results[0];
  const [head, , row] = text.split("\r\n").map((line) => line.split(","));
  expect(auxiliary.iterations.length).toBeGreaterThan(1);
  expect(Number(row[head.indexOf("iterations")])).toBe(
    iterations.length + auxiliary.iterations.length - 2,
  );
});
