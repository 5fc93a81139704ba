import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { nearest } from "../modelling/mistake.ts";
import { InputError } from "../problem/input-error.ts";
import type { Locate } from "./plan.ts";

/** Finds paths from this folder. A study that was written on Windows may have backslashes in them. */
export function locatorIn(folder: string): Locate {
  return (name) => {
    const path = [name, name.replaceAll("\\", "/")]
      .map((each) => resolve(folder, each))
      .find(existsSync);
    if (path && statSync(path).isFile()) return { name, path };
    if (path) throw new InputError(`${name} is not a file`);
    const near = nearest(basename(name), namesIn(dirname(resolve(folder, name))));
    throw new InputError(`there is no file ${name}${near ? `; did you mean "${near}"?` : ""}`);
  };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
