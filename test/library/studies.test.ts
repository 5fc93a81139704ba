import { join } from "node:path";
import { expect, test } from "vitest";
import {
  createProblem,
  createReport,
  generateProblem,
  readReport,
  renderReport,
  runStudy,
  saveReport,
  solve,
} from "../../src/index.ts";
import { runGiven } from "../../src/study/given.ts";
import { Pool, servePool } from "../../src/worker/pool.ts";
import { scratchFolder } from "../support/paths.ts";

const STUDY = {
  problems: [{ generate: { order: 6 }, seeds: { from: 1, to: 20 } }],
  vary: { direction: ["hkm", "nt"] },
};

test("an aborted study gives what it has, and goes on from its journal", async () => {
  const [journal, stop] = [join(scratchFolder(), "kept"), new AbortController()];
  const onRun = (_, done) => done === 3 && stop.abort();
  const part = await runStudy(STUDY, { journal, onRun, signal: stop.signal });
  expect(part.runs.length).toBeLessThan(40);
  expect(await renderReport(part, "html")).toMatch(/Only \d+ of the study&#39;s 40 runs/);

  let made = 0;
  const whole = await runStudy(STUDY, { journal, onRun: () => made++ });
  expect([whole.runs.length, made]).toEqual([40, 40 - part.runs.length]);
  const alone = await solve(await generateProblem({ order: 6, seed: 20 }), { direction: "nt" });
  expect(whole.runs[39]).toMatchObject({ seed: 20, varied: { direction: "nt" } });
  expect(whole.runs[39].dimacs).toEqual(alone.dimacs);
});

test("a mistake in a study, or in its caller's function, rejects", async () => {
  await expect(runStudy({ ...STUDY, options: { methd: 1 } })).rejects.toThrow(/"method"/);
  await expect(generateProblem({ oder: 5 })).rejects.toThrow(/"order"/);
  const onRun = () => {
    throw new Error("mine");
  };
  await expect(runStudy(STUDY, { onRun })).rejects.toThrow("mine");
});

test("answers from several calls make one report, which can be saved and read", async () => {
  const problem = createProblem({ C: [1, 2], A: [[1, 1]], b: [1] });
  const answers = [await solve(problem, { tolerance: 1e-9 }), await solve(problem)];
  const path = join(scratchFolder(), "r.json");
  await saveReport(path, await createReport(answers));
  const labels = (await readReport(path)).runs.map(({ label }) => label);
  expect(labels).toEqual(["HKM, tolerance 1e−9", "HKM, tolerance 1e−7"]);
  const other = await solve(await generateProblem());
  await expect(createReport([...answers, other])).rejects.toThrow(/one problem/);
});

test("a run whose process dies is tried again alone, and then costs only itself", async () => {
  const [pool, tries] = [servePool(), []];
  // A real worker can finish so small a job before the signal reaches it.
  const silent = new Pool({ args: ["-e", "process.stdin.resume()"] });
  const deadly = {
    start(name, request, hear) {
      const { problem, trials } = request.tasks[0];
      if (problem.generate.seed !== 2 || trials[0].options.direction !== "hkm")
        return pool.start(name, request, hear);
      tries.push(trials[0].threads);
      const job = silent.start(name, request, hear);
      job.kill();
      return job;
    },
  };
  const study = { ...STUDY, problems: [{ generate: { order: 5 }, seeds: [1, 2] }] };
  const { runs } = await runGiven(study, { pool: deadly, jobs: 2, sources: new Map() });
  pool.killAll();
  expect(runs.map(({ status }) => status)).toEqual(["solved", "solved", "error", "solved"]);
  expect(runs[2].error).toContain("killed");
  expect(tries).toEqual([expect.any(Number), null]);
});
