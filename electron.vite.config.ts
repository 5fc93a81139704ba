import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "electron-vite";
import { defineSourceHash } from "./scripts/lib/source-hash.js";

/** The desktop host, and the page that both hosts show. */
export default defineConfig({
  main: {
    define: defineSourceHash(),
    build: { rolldownOptions: { input: { index: "app/main/index.ts" } } },
  },
  preload: {
    // A sandboxed preload cannot be an ES module.
    build: {
      rolldownOptions: { input: { index: "app/preload/index.ts" }, output: { format: "cjs" } },
    },
  },
  renderer: {
    root: "app/renderer",
    plugins: [svelte({ configFile: false })],
    build: {
      // The same page runs in whichever browser the user has.
      target: "es2023",
      minify: true,
      license: { fileName: "licences.md" },
      chunkSizeWarningLimit: 1500,
      rolldownOptions: { input: "app/renderer/index.html", checks: { bundlerTimings: false } },
    },
  },
});
