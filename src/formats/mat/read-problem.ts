import { InputError } from "../../problem/input-error.ts";
import type { ProblemFile } from "../problem-file.ts";
import { readSdpt3 } from "../sdpt3/read.ts";
import { readSedumi } from "../sedumi/read.ts";
import { struct } from "./build.ts";
import { withHdf5IfNeeded } from "./hdf5.ts";
import { readMatFile } from "./read.ts";
import { Scope } from "./scope.ts";
import { elementCount, forEachNonzero, isNumeric, type MatValue } from "./values.ts";

const MOST_NAMES_SHOWN = 12;

type Labelled = [label: string, value: MatValue];

interface Found {
  /** As MATLAB would refer to it, such as data.sedumi or runs{2}. */
  label: string;
  format: "SeDuMi" | "SDPT3";
  scope: Scope;
}

/** SeDuMi or SDPT3 data, saved as variables or as the fields of a struct at any depth. */
export async function readMatProblem(name: string, bytes: Buffer): Promise<ProblemFile> {
  const variables = await withHdf5IfNeeded(() => readMatFile(name, bytes));
  const found = nearestProblems(name, variables);
  const list = (names: string[]) =>
    names.slice(0, MOST_NAMES_SHOWN).join(", ") + (names.length > MOST_NAMES_SHOWN ? ", …" : "");
  if (found.length === 0)
    throw new InputError(
      "expected SeDuMi's variables (A or At, b, c, K) or SDPT3's (blk, At, C, b), " +
        `but the file holds ${list([...variables.keys()]) || "none"}`,
      name,
    );
  // Toolboxes save one problem in the forms of both solvers.
  const isTwofold = found.length === 2 && found[0].format !== found[1].format && haveSameB(found);
  if (found.length > 1 && !isTwofold)
    throw new InputError(
      `the file holds several problems (${list(found.map(({ label }) => label))}); save one alone`,
      name,
    );
  const { format, scope } = found.find((one) => one.format === "SeDuMi") ?? found[0];
  return format === "SeDuMi" ? readSedumi(scope) : readSdpt3(scope);
}

/** Those at the least depth where there is one. */
function nearestProblems(name: string, variables: Map<string, MatValue>): Found[] {
  let level: Labelled[] = [["", struct(Object.fromEntries(variables))]];
  for (; level.length > 0; level = level.flatMap(partsOf)) {
    const found = level.flatMap(([label, value]) => {
      const scope = Scope.ofStruct(name, value);
      const format = scope && formatOf(scope);
      return format ? { label, format, scope } : [];
    });
    if (found.length > 0) return found;
  }
  return [];
}

function partsOf([label, value]: Labelled): Labelled[] {
  if (value.kind === "cell") return value.cells.map((cell, k) => [`${label}{${k + 1}}`, cell]);
  if (value.kind !== "struct") return [];
  const fields = [...value.fields];
  if (elementCount(value) === 1)
    return fields.map(([field, [only]]) => [label ? `${label}.${field}` : field, only]);
  const element = (k: number) =>
    struct(Object.fromEntries(fields.map(([field, all]) => [field, all[k]])));
  return fields.at(0)?.[1].map((_, k) => [`${label}(${k + 1})`, element(k)]) ?? [];
}

function haveSameB(found: Found[]): boolean {
  const [first, second] = found.map(({ scope }) => {
    const [b, entries] = [scope.get("b"), [] as number[]];
    if (b && isNumeric(b)) forEachNonzero(b, (i, j, value) => entries.push(i + j, value));
    return entries.join();
  });
  return first === second;
}

function formatOf(scope: Scope): Found["format"] | undefined {
  if (!scope.choose("At", "A", "AA", "Avec")) return undefined;
  if (scope.get("blk")?.kind === "cell" && scope.get("C")?.kind === "cell") return "SDPT3";
  return scope.get("K")?.kind === "struct" ? "SeDuMi" : undefined;
}
