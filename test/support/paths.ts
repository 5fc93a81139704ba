import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/package-root.ts";

export const fixture = (...parts) => packagePath("test/fixtures", ...parts);

/** Other people's data lives beside the checkout. Tests that need it are skipped without it. */
export const reference = (...parts) => packagePath("../shared", ...parts);
export const hasReference = existsSync(reference("sdplib"));

/** A folder that lasts as long as the current test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes a file in a folder of its own, from text or from pieces of it. */
export function scratchFile(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, [...text].join(""));
  return path;
}
