import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import { noImportCycle } from "../../scripts/lib/import-cycles.js";
import { scratchFolder } from "../support/paths.ts";

test.each([
  ["b.ts", 'import type { A } from "./a.js";', 1],
  ["b.ts", 'export const load = () => import("./a.js");', 1],
  ["b.svelte", '<script lang="ts">import type { A } from "./a.js";</script><p>it\'s</p>', 1],
  ["b.ts", '// import "./a.js";', 0],
])("lint finds a cycle through %s with %s, if there is one", (name, text, count) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, name), text);
  const config = {
    plugins: { own: { rules: { cycle: noImportCycle } } },
    rules: { "own/cycle": "error" },
  };
  const found = new Linter({ cwd: folder }).verify(
    `import "./${name}";`,
    config,
    join(folder, "a.js"),
  );
  expect(found.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill("own/cycle"));
});
