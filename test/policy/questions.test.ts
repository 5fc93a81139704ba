import { describe, expect, test } from "vitest";
import { decide } from "../../src/policy/policy.ts";
import { attempt, budget, ray, stalled } from "./support.ts";

/** Asks for the second opinion that `answer` needs, and decides again with `found` as that opinion. */
function after(answer, question, found, limits = budget()) {
  const { settings } = decide([[answer]], limits);
  expect(settings.question).toBe(question);
  const opinion = { ...found, settings: { ...settings, aim: found.settings.aim } };
  return { opinion, ...decide([[answer], [opinion]], limits) };
}

describe("an answer that rests on numbers that may stand for zero", () => {
  const answer = attempt({ exposure: { noise: 1 } });

  test("stands if it is the same without them", () => {
    expect(after(answer, "noise", attempt())).toMatchObject({ answer, doubts: [] });
  });

  test("is ambiguous if it is not", () => {
    const limits = budget({ suspects: "nothing" });
    const conclusion = after(answer, "noise", attempt({ value: 3 }), limits);
    expect(conclusion).toMatchObject({ answer, doubts: ["ambiguous"] });
  });

  test("is repeated in sight without them if their size speaks against them", () => {
    const next = after(answer, "noise", attempt({ value: 3 }), budget({ suspects: "size" }));
    expect(next.settings).toMatchObject({ noise: "suspect", question: undefined });
  });
});

describe("a ray", () => {
  const confirmed = { aim: 1e-5 };

  test("is not overruled by a solution until that has gone past the tolerance", () => {
    expect(after(ray(), "ray", attempt()).settings).toMatchObject({
      question: "ray",
      ...confirmed,
    });
  });

  test("stands if more digits find it again", () => {
    const { opinion, answer, doubts } = after(ray(), "ray", ray({ error: 1e-31 }));
    expect(opinion.settings).toMatchObject({ precision: "quad-double", presolve: "unit-free" });
    expect([answer.error, doubts]).toEqual([1e-31, []]);
  });

  test("gives way to a solution that survives the rounding of the data", () => {
    expect(after(ray(), "ray", attempt({ settings: confirmed })).event).toMatch(
      /certificate did not hold up/,
    );
  });

  test("outlasts a solution that only that rounding admits", () => {
    const conclusion = after(ray(), "ray", attempt({ exposureToRival: 1, settings: confirmed }));
    expect(conclusion).toMatchObject({ answer: { kind: "X-ray" }, doubts: ["rounding"] });
  });

  test("is unconfirmed if a second opinion would be dear", () => {
    expect(decide([[ray()]], budget({ work: 100 })).doubts).toEqual(["unconfirmed"]);
  });
});

describe("a ray that holds only in the limit", () => {
  const answer = ray({ kind: "y-ray", gain: 0 });

  test("gives way to an optimum", () => {
    expect(after(answer, "limit", attempt()).event).toMatch(/only in the limit/);
  });

  test("otherwise leaves the question open", () => {
    expect(after(answer, "limit", answer).doubts).toEqual(["limit"]);
  });
});

describe("a growing solution", () => {
  const answer = attempt({ growth: { y: 10 } });

  test("is replaced by one that settles at the same value", () => {
    const { opinion, answer: final, doubts } = after(answer, "growth", attempt());
    expect(final).toBe(opinion);
    expect(doubts).toEqual([]);
  });

  test("is not solved again if it came from the same run as the opinion would", () => {
    const same = attempt({
      growth: { y: 10 },
      settings: { model: "homogeneous", precision: "quad-double" },
    });
    expect(decide([[same]], budget()).answer).toBe(same);
  });

  test.each([{ growth: { y: 10 } }, { value: 3 }])("stays in doubt after %o", (found) => {
    expect(after(answer, "growth", attempt(found))).toMatchObject({
      answer,
      doubts: ["unsettled"],
    });
  });
});

test("an optimum that noise drives to the loose bounds gives way to one without it", () => {
  const series = [
    stalled(Infinity, { kind: "y-ray", settings: { dropsLooseBounds: true } }),
    attempt({ value: 1e6, exposure: { noise: 1 }, settings: { aim: 1e-5 } }),
  ];
  const limits = budget({ suspects: "nothing" });
  const { settings } = decide([series], limits);
  const next = decide([series, [attempt({ settings })]], limits);
  // Bounds can also fail the check without holding the objective back.
  const bounded = [{ ...series[0], kind: "solution" }, series[1]];
  const zero = attempt({ settings, value: 0, relativeGap: NaN });
  expect(decide([bounded, [zero]], limits).answer).toBe(series[1]);
  expect(next.settings).toMatchObject({ noise: "suspect", question: undefined });
});
