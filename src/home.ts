import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** Where settings, unsaved models and the addresses of open windows are kept. */
export function homeFolder(): string {
  const { CONEWALK_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CONEWALK_HOME) return resolve(CONEWALK_HOME);
  if (process.platform === "darwin") return join(homedir(), "Library/Application Support/Conewalk");
  if (process.platform === "win32") return join(APPDATA || homedir(), "Conewalk");
  return resolve(XDG_CONFIG_HOME || join(homedir(), ".config"), "conewalk");
}
