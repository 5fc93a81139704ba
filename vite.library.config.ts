import { defineConfig } from "vite";
import manifest from "./package.json" with { type: "json" };
import { defineSourceHash } from "./scripts/lib/source-hash.js";

/** What `import "conewalk"` loads. */
export default defineConfig({
  logLevel: "warn",
  define: defineSourceHash(),
  ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
  build: {
    ssr: true,
    target: "node20",
    outDir: "out/library",
    license: { fileName: "licences.md" },
    rolldownOptions: { input: { index: "src/index.ts" } },
  },
});
