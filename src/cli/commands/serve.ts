import { isatty } from "node:tty";
import type { Command } from "commander";
import { InputError } from "../../problem/input-error.ts";

export function register(program: Command): void {
  program
    .command("serve")
    .description("stay alive, and solve what another program sends on standard input")
    .action(async () => {
      if (isatty(0))
        throw new InputError(
          "serve speaks a binary protocol to programs; to solve a file, use solve",
        );
      const [{ serveJobs }, { JOBS }] = await Promise.all([
        import("../../worker/serve.ts"),
        import("../../serve/jobs.ts"),
      ]);
      await serveJobs(JOBS);
    });
}
