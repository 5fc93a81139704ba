import { expect, test } from "vitest";
import { loadGallery } from "../../app/backend/gallery.ts";
import { solvePath } from "../support/run.ts";

const gallery = loadGallery();

async function resultsOf(id) {
  const { path, runs } = gallery.find((example) => example.id === id);
  const results = [];
  for (const options of runs) results.push((await solvePath(path, options)).result);
  return results;
}

const lastRatio = ({ iterations }) => iterations.at(-1).muRatio;

test("every example says what it shows", () => {
  for (const { title, text } of gallery) expect(`${title}: ${text}`).toMatch(/^\S.*: \S.{20,}\.$/);
});

test("the first example converges superlinearly from the paper's start", async () => {
  for (const result of await resultsOf("superlinear"))
    expect(result).toMatchObject({
      status: "solved",
      start: "feasible",
      convergence: { superlinear: true },
    });
});

test("the longest step levels off where the automatic rule drops away", async () => {
  const [automatic, longest] = await resultsOf("plateau");
  expect([automatic.status, longest.status]).toEqual(["solved", "solved"]);
  expect(lastRatio(automatic)).toBeLessThan(1e-7);
  expect(lastRatio(longest)).toBeGreaterThan(1e-5);
});

test("both methods walk to the corner where the circle meets the parabola", async () => {
  const x2 = (Math.sqrt(12.2) - 1) / 4;
  for (const { objective } of await resultsOf("corner"))
    expect(objective).toBeCloseTo(-3 * Math.sqrt(1 - x2 ** 2) - x2, 5);
});

test("on the empty set, τ vanishes beside κ", async () => {
  for (const { status, iterations } of await resultsOf("empty")) {
    expect(status).toBe("dual_infeasible");
    expect(iterations.at(-1).tau).toBeLessThan(1e-4 * iterations.at(-1).kappa);
  }
});

test("the hand-over reaches 45 digits in under half the iterations", async () => {
  const [finished, plain] = await resultsOf("hand-over");
  expect(finished).toMatchObject({ status: "solved", convergence: { superlinear: true } });
  expect(finished.iterations.length).toBeLessThan(plain.iterations.length / 2);
});
