import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 120_000,
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    execArgv: ["--expose-gc"],
  },
});
