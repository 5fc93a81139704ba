// An ESLint rule against import cycles. The usual one passes over imports of types, and Svelte files.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

/**
 * The relative imports of a file, static or not, with their offsets.
 * @param {string} file
 * @param {string} text
 */
function importsIn(file, text) {
  // Blanks keep the offsets.
  const code = file.endsWith(".svelte")
    ? text.replace(/(^|<\/script>)[^]*?(<script[^>]*>|$)/g, (markup) => " ".repeat(markup.length))
    : text;
  return ts
    .preProcessFile(code)
    .importedFiles.filter(({ fileName }) => /^\..*\.(ts|js|svelte)$/.test(fileName))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(file), fileName), offset: pos }));
}

/** @type {Map<string, { changed: number, paths: string[] }>} */
const known = new Map();

/** @param {string} file */
function importedBy(file) {
  if (!existsSync(file)) return [];
  const changed = statSync(file).mtimeMs;
  if (known.get(file)?.changed !== changed) {
    const paths = importsIn(file, readFileSync(file, "utf8")).map(({ path }) => path);
    known.set(file, { changed, paths });
  }
  return known.get(file)?.paths ?? [];
}

/**
 * A chain of imports from `file` to `goal`, if there is one.
 * @param {string} file
 * @param {string} goal
 * @param {Set<string>} seen
 * @returns {string[] | undefined}
 */
function chain(file, goal, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const next of importedBy(file)) {
    const rest = chain(next, goal, seen);
    if (rest) return [file, ...rest];
  }
  return undefined;
}

/** @type {import("eslint").Rule.RuleModule} */
export const noImportCycle = {
  meta: { type: "problem" },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const { path, offset } of importsIn(filename, sourceCode.text)) {
        const files = chain(path, filename, new Set())?.map((file) => relative(".", file));
        const loc = sourceCode.getLocFromIndex(offset);
        if (files) report({ loc, message: `This import closes a cycle: ${files.join(" → ")}` });
      }
    },
  }),
};
