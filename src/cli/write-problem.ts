import { Option } from "commander";
import type { Conversion } from "../formats/convert.ts";
import { checkWritable, writeAtomically } from "../formats/files.ts";
import { type Target, targetOf, TARGETS } from "../formats/targets.ts";
import { InputError } from "../problem/input-error.ts";
import { printError } from "./terminal.ts";

const EXTENSIONS = Object.values(TARGETS).flat().join(", ");

export const NEW_FILE = `the new file: ${EXTENSIONS}, each perhaps with .gz`;

export function formatOption(): Option {
  return new Option("--format <name>", "the new file's format, whatever its name").choices(
    Object.keys(TARGETS),
  );
}

/** Checks the destination before `make` does its work. */
export async function writeProblem(
  path: string,
  format: Target | undefined,
  make: (target: Target) => Promise<Conversion>,
): Promise<void> {
  const target = format ?? targetOf(path);
  if (!target)
    throw new InputError(`the name must end in one of ${EXTENSIONS}; or give --format`, path);
  checkWritable(path);
  const { chunks, warnings } = await make(target);
  const { gzipped } = await import("../formats/convert.ts");
  writeAtomically(path, /\.gz$/i.test(path) ? gzipped(chunks) : chunks);
  for (const warning of warnings) printError(`Warning: ${warning}`);
}
