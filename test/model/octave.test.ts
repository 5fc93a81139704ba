// Every function of data, the operators, indexing, assignment and concatenation, against GNU Octave.
// A line must give Octave's value, be refused, or be one of the differences that the manual lists.
import { expect, test } from "vitest";
import { DATA, FUNCTIONS, seededCases, WRITTEN_OUT } from "./octave/cases.ts";
import { agree, lines, octaves, ours } from "./octave/compare.ts";
import { AS_IN_MATLAB, differenceOf } from "./octave/differences.ts";
import { scopeAfter } from "./support.ts";

/** With CONEWALK_ALL_CALLS set, no line is left out, which takes some minutes. */
const SHARE = process.env.CONEWALK_ALL_CALLS ? 1 : 0.03;

const data = scopeAfter(DATA);
const inOctave = (all, options) =>
  octaves(all, `pkg load control; pkg load signal; ${DATA}`, options);
const agreed = new Set();

test.each(Object.entries(seededCases(SHARE)))("%s", { timeout: 1e6 }, (topic, all) => {
  const answered = all.map((line) => [line, ours(line, data)]).filter(([, own]) => own);
  const theirs = inOctave(answered.map(([line]) => line));
  const counts = { refused: all.length - answered.length };
  const unexplained = answered.filter(([line, own], k) => {
    const outcome = agree(own, theirs[k]) ? "agree" : differenceOf(line, own, theirs[k]);
    counts[outcome] = (counts[outcome] ?? 0) + 1;
    if (outcome === "agree") agreed.add(line);
    return !outcome;
  });
  if (SHARE === 1) console.log(topic, all.length, counts);
  expect(unexplained.map(([line]) => line)).toEqual([]);
  expect(counts.agree).toBeGreaterThan(answered.length / 2);
});

test("decompositions, text, systems and nested parts give Octave's values", () => {
  const theirs = inOctave(WRITTEN_OUT, { reset: DATA });
  expect(WRITTEN_OUT.filter((line, k) => !agree(ours(line, data), theirs[k]))).toEqual([]);
});

test("each function has agreed on some line", () => {
  const mentioned = new Set([...agreed, ...WRITTEN_OUT].join().match(/\w+/g));
  expect(FUNCTIONS.filter((name) => !mentioned.has(name))).toEqual([]);
});

test.each(lines(AS_IN_MATLAB))("as in MATLAB, %s", (line) => {
  const [call, value] = line.split(" => ");
  expect(agree(ours(call), ours(value))).toBe(true);
});
