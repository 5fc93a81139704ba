import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findOnPath } from "../../scripts/lib/shell.js";
import { open } from "../../src/open.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { summarise } from "../../src/report/summarise.ts";
import { parseReport } from "../../src/report/read.ts";
import { renderReport } from "../../src/report/save.ts";
import { fixture, scratchFolder } from "../support/paths.ts";

const TEXT = readFileSync(fixture("reports/version-1.json"), "utf8");
const NAME = '=1+1;@x <b id="x">&amp; \\input{none} %$^^5c_#~ [é] 漢\n\u0007.dat-s';

/** With every optional part, and a troublesome text wherever a user's could be. */
function awkwardReport() {
  const report = parseReport("report.json", TEXT);
  const [run] = report.runs;
  report.problem.name = report.command = run.label = run.command = run.iterations[2].event = NAME;
  const place = { line: 1, text: NAME, context: "" };
  const steps = [{ value: 1, outcome: "inconclusive", lower: 0, upper: 2 }];
  Object.assign(run, {
    ...{ warnings: [NAME], presolve: [NAME], variables: { [NAME]: [[1, null]], g: 2 } },
    ...{ constraints: [{ ...place, margin: 1 }], conflicts: [{ ...place, share: 1 }] },
    bisection: { name: NAME, lower: 0, upper: 2, steps },
    proof: { lower: 1.2345678901234567, upper: null, statements: [NAME] },
  });
  run.iterations[1].mu = run.iterations[3].gap = null;
  return report;
}

test("a version 1 report reopens whole, with keys that this release does not know", async () => {
  const stored = JSON.parse(TEXT);
  stored.later = stored.runs[0].later = stored.runs[0].options.later = stored.problem.later = [1];
  const report = parseReport("report.json", JSON.stringify(stored));
  expect(JSON.parse(await renderReport(report, "json"))).toMatchObject(stored);
});

test("a damaged or newer report gets an input error", () => {
  const parse = (text) => () => parseReport("report.json", text);
  expect(parse(TEXT.replace('"formatVersion":1', '"formatVersion":2'))).toThrow("update Conewalk");
  expect(parse(TEXT.replace('"status":"solved"', '"status":7'))).toThrow("runs.0.status");
  fc.assert(
    fc.property(
      fc.nat(TEXT.length - 3),
      (length) => void expect(parse(TEXT.slice(0, length))).toThrow(InputError),
    ),
  );
});

test("a user's text stays text in HTML and its charts, and in CSV", async () => {
  const html = await renderReport(awkwardReport(), "html");
  expect(html).not.toMatch(/<b |<script|&amp;|NaN|undefined|\p{Cc}\.dat|(src|href)=/u);
  expect(html).toContain("&#60;b id=&#34;x&#34;&#62;");
  const csv = await renderReport(awkwardReport(), "csv");
  expect(csv).toContain(`\r\n"'=1+1;'@x <b id=""x"">`);
  expect(csv).not.toMatch(/(^|[,;])"?[=+@]/m);
});

test.each(["csv", "html", "tex"])(
  "%s carries a proven bound with all its digits",
  async (format) => {
    expect(await renderReport(awkwardReport(), format)).toContain("1.2345678901234567");
  },
);

test("LaTeX gets no command from a user's text", async () => {
  expect(await renderReport(awkwardReport(), "tex")).not.toMatch(/\\input|\^\^|漢/);
});

const textOf = (pdf) => String(spawnSync("pdftotext", [pdf, "-"]).stdout);

test.skipIf(!findOnPath("pdftotext"))("the PDF shows the text and the proof", async () => {
  const path = join(scratchFolder(), "report.pdf");
  writeFileSync(path, await renderReport(awkwardReport(), "pdf"));
  for (const text of ["\\input{none}", "1.2345678901234567", "Reduction of μ"])
    expect(textOf(path)).toContain(text);
});

const hasTex =
  findOnPath("pdflatex") &&
  findOnPath("pdftotext") &&
  spawnSync("kpsewhich", ["pgfplots.sty", "lmodern.sty"]).status === 0;

test.skipIf(!hasTex)("the LaTeX compiles", async () => {
  const cwd = scratchFolder();
  const report = awkwardReport();
  report.runs[1].label = "NT, with tolerance 1e-30";
  report.runs[1].timing = { median: 0.0123, least: 0.0111, most: 0.0456, repeats: 9, phases: [] };
  report.runs[1].iterations[2].event = "restarted in a scaling that undoes the units; ".repeat(4);
  report.runs[1].variables = { P: Array(7).fill(Array(7).fill(-1.2345e-101)) };
  writeFileSync(join(cwd, "report.tex"), await renderReport(report, "tex"));
  const { stdout } = spawnSync("pdflatex", ["-halt-on-error", "-no-shell-escape", "report.tex"], {
    cwd,
  });
  expect(String(stdout)).toContain("Output written");
  expect(String(stdout)).not.toContain("Overfull");
  expect(textOf(join(cwd, "report.pdf"))).toContain("\\input{none}");
});

test("an infinite entry is shown as such", async () => {
  const report = awkwardReport();
  Object.assign(report.runs[0], { variables: { gain: null }, infinite: { gain: -1 } });
  expect(await renderReport(report, "html")).toContain("<dt>gain</dt><dd>−Inf</dd>");
});

test("what a script printed keeps its lines", async () => {
  const report = awkwardReport();
  report.runs[0].output = "first line\nsecond line\n";
  expect(await renderReport(report, "html")).toContain("<pre>first line\nsecond line</pre>");
});

test.skipIf(!findOnPath("pdftotext"))("so it does on paper", async () => {
  const report = awkwardReport();
  report.runs[0].output = "first line\nsecond line\n";
  const path = join(scratchFolder(), "report.pdf");
  writeFileSync(path, await renderReport(report, "pdf"));
  expect(textOf(path)).toMatch(/first line\n+ *second line/);
});

test("the sparsity picture shows blocks, the cost and the constraints", async () => {
  const text = "1\n2\n2 -2\n1\n0 1 1 2 1\n0 2 1 1 1\n1 1 1 1 1\n1 2 1 1 1\n";
  const { sparsity, kind } = summarise(await open({ name: "p.dat-s", bytes: Buffer.from(text) }));
  expect([kind, sparsity]).toEqual(["optimisation", ["ac  ", "c.  ", "  b ", "   ."]]);
});
