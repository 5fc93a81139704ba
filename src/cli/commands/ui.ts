import { type Command, InvalidArgumentError } from "commander";
import type { WindowFlags } from "../serve-window.ts";

const EXAMPLES = `
Examples:
  conewalk ui
  conewalk ui theta1.dat-s
  conewalk ui --no-open --port 8090     for ssh -L 8090:127.0.0.1:8090`;

export function register(program: Command): void {
  program
    .command("ui")
    .description("serve the app's window to a browser on this machine")
    .argument("[files...]", "problems, a folder of them, or JSON reports to open")
    .option("--port <number>", "the port on 127.0.0.1 (default: any free one)", parsePort)
    .option("--no-open", "print the address, but start no browser")
    .option("--until-idle", "exit once no page has been open for ten minutes")
    .addHelpText("after", EXAMPLES)
    .action(async (files: string[], flags: WindowFlags) => {
      const { serveWindow } = await import("../serve-window.ts");
      await serveWindow(files, flags);
    });
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}
