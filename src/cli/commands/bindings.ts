import { existsSync } from "node:fs";
import type { Command } from "commander";
import { packagePath } from "../../package-root.ts";
import { printLine } from "../terminal.ts";

export function register(program: Command): void {
  program
    .command("bindings")
    .description("print where the bindings for Python and MATLAB are")
    .option("--json", "print the folders alone, as JSON")
    .action(({ json }: { json?: boolean }) => {
      const [python, matlab] = ["python", "matlab"].map((name) => packagePath("bindings", name));
      const asSedumi = packagePath("bindings", "matlab", "as-sedumi");
      const command = process.env.CONEWALK_LAUNCHER ?? packagePath("bin", "conewalk.js");
      if (json) return printLine(JSON.stringify({ python, matlab, asSedumi, command }));
      // The wheel has installed its Python already.
      if (existsSync(python)) printLine(`For pip install:\n  ${python}`);
      printLine(`For addpath, in MATLAB or Octave:\n  ${matlab}`);
      printLine(`For addpath too, to stand in for SeDuMi:\n  ${asSedumi}`);
      printLine(`For the variable CONEWALK, unless conewalk is on the PATH:\n  ${command}`);
    });
}
