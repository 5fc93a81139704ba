import { defineConfig } from "vite";
import manifest from "./package.json" with { type: "json" };
import { defineSourceHash } from "./scripts/lib/source-hash.js";

// Separate builds, so that the command line shares no chunks with the window and starts the sooner.
const BUILDS = {
  node: { cli: "src/cli/main.ts" },
  bench: { bench: "bench/main.ts" },
  pictures: { pictures: "app/backend/worker/pictures.ts" },
  host: { server: "app/server/server.ts", worker: "app/backend/worker/main.ts" },
};

/** Everything that plain Node runs. `--mode host` builds the browser host and the worker. */
export default defineConfig(({ mode }) => {
  const name = mode in BUILDS ? (mode as keyof typeof BUILDS) : "node";
  return {
    logLevel: "warn",
    define: defineSourceHash(),
    // One file loads faster than a package's many, and an installed copy has no devDependencies.
    ssr: {
      noExternal: true,
      external: Object.keys(manifest.dependencies).filter(
        (dependency) => !/^(commander|zod)$/.test(dependency),
      ),
    },
    build: {
      ssr: true,
      target: "node20",
      minify: name === "node",
      outDir: `out/${name}`,
      license: { fileName: "licences.md" },
      // Node starts CommonJS sooner than it does modules.
      rolldownOptions: { input: BUILDS[name], output: { format: name === "node" ? "cjs" : "es" } },
    },
  };
});
