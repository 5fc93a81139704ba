import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { InputError } from "../problem/input-error.ts";
import { EXIT } from "./exit-codes.ts";
import { printError } from "./terminal.ts";

// Each command imports what only it needs when it runs, which keeps start-up short.
const commands = import.meta.glob<{ register(program: Command): void }>("./commands/*.ts", {
  eager: true,
});

const program = new Command("conewalk")
  .description(description)
  .version(version)
  .addHelpText("after", "\nExamples:\n  conewalk solve theta1.dat-s\n  conewalk solve --help")
  .showHelpAfterError("For example: conewalk solve FILE. Add --help for more.")
  .exitOverride();
for (const command of Object.values(commands)) command.register(program);

// A closed pipe, as after `| head`, must not cost the files that are still to be written.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.answered : EXIT.badInput;
  } else if (error instanceof InputError) {
    printError(error.file ? error.message : `conewalk: ${error.message}`);
    process.exitCode = EXIT.badInput;
  } else {
    printError(`conewalk: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = EXIT.failed;
  }
});
