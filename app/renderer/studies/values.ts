// In the form an option has a list of values. One of them is fixed, and several are varied.
import { DEFAULT_OPTIONS, type Options } from "../../../src/problem/options.ts";
import type { Seeds, StudyFile } from "../../../src/report/study/record.ts";

export function valuesOf({ options, vary }: StudyFile, name: keyof Options): unknown[] {
  return vary?.[name] ?? [options?.[name] ?? DEFAULT_OPTIONS[name]];
}

export function withValues(study: StudyFile, name: string, values: unknown[]): Partial<StudyFile> {
  const isDefault = values[0] === DEFAULT_OPTIONS[name as keyof Options];
  const [options, vary] = [{ ...study.options }, { ...study.vary }];
  delete options[name];
  if (values.length > 1) vary[name] = values;
  else delete vary[name];
  return {
    options: values.length === 1 && !isDefault ? { ...options, [name]: values[0] } : options,
    vary,
  };
}

/** What is no number stays text, so that the complaint can quote it. */
export function parseNumber(typed: string): number | string | undefined {
  const text = typed.trim().replaceAll("−", "-");
  return text === "" ? undefined : Number.isFinite(Number(text)) ? Number(text) : text.slice(0, 40);
}

export function parseList(typed: string): unknown[] {
  return typed.split(/[\s,;]+/).flatMap((text) => parseNumber(text) ?? []);
}

export function seedsText(seeds: Seeds = [1]): string {
  return Array.isArray(seeds) ? seeds.join(", ") : `${seeds.from}–${seeds.to}`;
}

/** A range such as 1–50, or a list. */
export function parseSeeds(typed: string): Seeds {
  const [, from, to] = /^\s*(\d+)\s*(?:-|–|\.\.|:|to)\s*(\d+)\s*$/.exec(typed) ?? [];
  return from ? { from: Number(from), to: Number(to) } : (parseList(typed) as number[]);
}
