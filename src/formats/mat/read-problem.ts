import { InputError } from "../../problem/input-error.ts";
import type { ProblemFile } from "../problem-file.ts";
import { readSdpt3 } from "../sdpt3/read.ts";
import { readSedumi } from "../sedumi/read.ts";
import { readMatFile } from "./read.ts";
import { Scope } from "./scope.ts";

const MOST_NAMES_SHOWN = 12;

/** SeDuMi or SDPT3 data, saved as variables or as the fields of one struct. */
export function readMatProblem(name: string, bytes: Buffer): ProblemFile {
  const variables = readMatFile(name, bytes);
  const top = new Scope(name, variables);
  const inTop = readerFor(top);
  if (inTop) return inTop();

  const inStructs = [...variables].flatMap(([label, value]) => {
    const scope = Scope.ofStruct(name, value);
    const read = scope && readerFor(scope);
    return read ? [{ label, read }] : [];
  });
  if (inStructs.length === 1) return inStructs[0].read();
  const list = (names: string[]) => names.slice(0, MOST_NAMES_SHOWN).join(", ");
  throw new InputError(
    inStructs.length > 1
      ? `the file holds several problems (${list(inStructs.map(({ label }) => label))}); save one alone`
      : "expected SeDuMi's variables (A or At, b, c, K) or SDPT3's (blk, At, C, b), " +
          `but the file holds ${list([...variables.keys()]) || "none"}`,
    name,
  );
}

function readerFor(scope: Scope): (() => ProblemFile) | undefined {
  const hasMatrix = scope.choose("At", "A", "AA", "Avec");
  if (hasMatrix && scope.get("blk")?.kind === "cell" && scope.get("C")?.kind === "cell")
    return () => readSdpt3(scope);
  if (hasMatrix && scope.get("K")?.kind === "struct") return () => readSedumi(scope);
  return undefined;
}
