import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cellColumn, column, rowVector, struct } from "../../src/formats/mat/build.ts";
import { matFileBytes } from "../../src/formats/mat/write.ts";
import { inputAt, open } from "../../src/open.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { solveScript } from "../model/support.ts";
import { fixture, hasReference, reference } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

// Written by hdf5storage and h5py. data.sdp asks for the least eigenvalue of [0, 3+4i; 3−4i, 0].
const PATH = fixture("lmi/version-7.3.mat");

test("a script loads cells, text and masks, also after its first solve", async () => {
  const script = `sdpvar t; optimize(t >= 1, t); load saved
    M = cells{1}; row = M(2, mask); disp(cells{2})`;
  const { variables, output } = await solveScript(script, { "saved.mat": readFileSync(PATH) });
  expect([variables.row, output]).toEqual([[[4, 6]], "añb\n"]);
});

test("a sparse, complex problem in nested structs is solved", () => {
  expect(JSON.parse(conewalk("solve", PATH, "--json").stdout).objective).toBeCloseTo(-5, 5);
});

test("a damaged file gives a problem or an input error", async () => {
  const whole = readFileSync(PATH);
  const damage = fc.asyncProperty(
    fc.integer({ min: 128, max: whole.length - 1 }),
    fc.nat(255),
    fc.boolean(),
    async (at, byte, isCut) => {
      const bytes = isCut
        ? whole.subarray(0, at)
        : Buffer.from(whole).fill(byte, at, Math.min(at + 4, whole.length));
      await open({ name: "a.mat", bytes }).catch((error) =>
        expect(error).toBeInstanceOf(InputError),
      );
    },
  );
  await fc.assert(damage, { numRuns: Number(process.env.CONEWALK_MUTATIONS ?? 200) });
  expect((await open(inputAt(PATH))).format).toBe("SeDuMi");
});

test("several nested problems are named", async () => {
  const problem = struct({ A: rowVector([1]), b: column([1]), K: struct({ l: column([1]) }) });
  const bytes = Buffer.concat([
    ...matFileBytes({ all: struct({ runs: cellColumn([problem, problem]) }) }),
  ]);
  await expect(open({ name: "a.mat", bytes })).rejects.toThrow("all.runs{1}, all.runs{2}");
});

test.skipIf(!hasReference)("files that others saved", async () => {
  const opened = (name) => open(inputAt(reference("applications/reading", name)));
  await expect(opened("Lovasz23.mat")).rejects.toThrow("holds A, E, Kf, Kl");
  expect((await opened("SDP_demo_1.mat")).format).toBe("SeDuMi");
});
