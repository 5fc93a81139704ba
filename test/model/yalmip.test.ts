// Every YALMIP name, against what YALMIP R20230622 gave under Octave. To record that anew, set
// YALMIP to its folder, and run: npx vitest run test/model/yalmip --update
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError } from "../../src/problem/input-error.ts";
import { YALMIP } from "../../src/script/dialects/yalmip/dialect.ts";
import { fixture } from "../support/paths.ts";
import { CLI, conewalk } from "../support/run.ts";
import { agree, lines, octaves, parseDescription } from "./octave/compare.ts";
import { solveScript } from "./support.ts";
import { YALMIP_CASES } from "./yalmip-cases.ts";

const RECORD = fixture("dialects/yalmip.txt");

/** Each is in the manual. */
const DIFFERENCES = lines(`
'toeplitz', 'complex' ¦ [P >= 0, P(1,1,:) == 1 ¦ X = sdpvar(2); optimize(abs(X) ¦ value(logdet(S)) ¦ length(F + F(1))
real(trace([2 1-1i; 1+1i 3]*X)); optimize(F, h, o); x = dual ¦ 3*imag(X); optimize(F, h, o); x = dual ¦ 3*imag(X); optimize(F, h, o); [~, x]`);

/** YALMIP fails on these under Octave, and their meaning is plain. */
const ONLY_HERE = lines(`
2, 3, 'toeplitz' ¦ 2, 3, 'hankel' ¦ 2, 3, 'diagonal' ¦ 2, 2, 'h') ¦ 3, 3, 's') ¦ mean(X) ¦ dot(v ¦ cross(v ¦ cone([3; 4], X)
value({a, b}) ¦ [a > 1 ¦ set(a >= 1) ¦ sdpvar([2 3], 1)`);

async function ours(line) {
  const script = `o = sdpsettings('verbose', 0); ${line};
    sdpvar last; optimize(last >= 0, last);
    fprintf('=%s|%s', sprintf('%d ', size(x)), sprintf('%.17g ', real(x), imag(x)));`;
  const { output } = await solveScript(script).catch((error) => {
    if (error instanceof InputError) return { output: "" };
    throw error;
  });
  const [dims, items] = (/=(.*)\|(.*)/.exec(output)?.slice(1) ?? []).map((list) =>
    (list.match(/\S+/g) ?? []).map((word) => Number(word.replace("Inf", "Infinity"))),
  );
  return dims && { dims, items };
}

const recordOf = (value) =>
  JSON.stringify(value ? { dims: value.dims, items: value.items } : null, (_, x) =>
    typeof x !== "number"
      ? x
      : Number.isFinite(x)
        ? Number(x.toFixed(4))
        : String(x).replace("inity", ""),
  );

test.skipIf(!process.env.YALMIP)("the record is what YALMIP gives", { timeout: 1e6 }, async () => {
  const { asSedumi } = JSON.parse(conewalk("bindings", "--json").stdout);
  const setUp =
    "addpath(genpath(getenv('YALMIP')), getenv('SOLVER')); o = sdpsettings('verbose', 0);";
  const reset = "clear -x o; yalmip('clear');";
  const theirs = octaves(YALMIP_CASES, setUp, { reset, env: { CONEWALK: CLI, SOLVER: asSedumi } });
  await expect(`${theirs.map(recordOf).join("\n")}\n`).toMatchFileSnapshot(RECORD);
});

test("values, shapes and duals are YALMIP's, or the line is refused", async () => {
  const record = readFileSync(RECORD, "utf8").trim().split("\n").map(parseDescription);
  expect(record).toHaveLength(YALMIP_CASES.length);
  const found = {
    agree: [],
    refused: [],
    "refused by both": [],
    listed: [],
    "only here": [],
    differ: [],
  };
  for (const [k, line] of YALMIP_CASES.entries()) {
    const [own, theirs] = [await ours(line), record[k]];
    const isAmong = (parts) => parts.some((part) => line.includes(part));
    if (!own) found[theirs ? "refused" : "refused by both"].push(line);
    else if (!theirs) found[isAmong(ONLY_HERE) ? "only here" : "differ"].push(line);
    else if (agree(own, theirs, 1e-3)) found.agree.push(line);
    else found[isAmong(DIFFERENCES) ? "listed" : "differ"].push(line);
  }
  if (process.env.CONEWALK_ALL_CALLS)
    console.table(Object.entries(found).map(([kind, { length }]) => [kind, length]));
  expect(found.differ).toEqual([]);
  expect(found.listed).toHaveLength(DIFFERENCES.length);
  expect(found.refused.length).toBeLessThanOrEqual(9);
  const mentioned = new Set(YALMIP_CASES.join().match(/\w+/g));
  expect(Object.keys(YALMIP.functions).filter((name) => !mentioned.has(name))).toEqual([]);
});
