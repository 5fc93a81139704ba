import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { EXIT } from "./exit-codes.ts";
import { complain, outliveOutput, printError } from "./terminal.ts";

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

outliveOutput();
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.answered : EXIT.badInput;
  } else {
    const { message, code } = complain(error);
    printError(message);
    process.exitCode = code;
  }
});
