import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

/** Vite's `define` for src/release.ts. It needs no git history, and line ends do not change it. */
export function defineSourceHash() {
  const paths = ["src", "native"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${String(name)}`),
    )
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.(ts|cpp|h|grammar)$/.test(path) && !path.includes(".generated."));
  const hash = createHash("sha256");
  for (const path of paths.sort()) hash.update(readFileSync(path, "utf8").replaceAll("\r", ""));
  return { SOURCE_HASH: JSON.stringify(hash.digest("hex").slice(0, 10)) };
}
