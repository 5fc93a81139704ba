// The desktop host: the backend behind a sandboxed window, with native menus and dialogs.
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { app, BrowserWindow, nativeTheme } from "electron";
import { homeFolder } from "../../src/home.ts";
import { Backend } from "../backend/backend.ts";
import { offerOf } from "../backend/offers.ts";
import { Refusal } from "../server/guard.ts";
import { listen } from "../server/listen.ts";
import { receiveWatched } from "../server/receive-watched.ts";
import { Dialogs, showFailure } from "./dialogs.ts";
import { answerPage } from "./ipc.ts";
import { installMenu } from "./menu.ts";
import { declareScheme, lockDown, servePage } from "./security.ts";
import { showWindow } from "./window.ts";

/** From a checkout, the first operand is the app's own folder. Chromium may add flags anywhere. */
function pathsIn(argv: string[], folder: string): string[] {
  const operands = argv.slice(1).filter((argument) => !argument.startsWith("-"));
  return operands.slice(app.isPackaged ? 0 : 1).map((given) => resolve(folder, pathOf(given)));
}

/** A desktop entry gives addresses. One that is of no local file is left to be reported as missing. */
function pathOf(argument: string): string {
  try {
    return /^file:/i.test(argument) ? fileURLToPath(argument) : argument;
  } catch {
    return argument;
  }
}

/** The desktop app listens for watched runs and nothing else. */
async function listenForWatched(backend: Backend): Promise<void> {
  const show = () => BrowserWindow.getAllWindows().length > 0 || showWindow(backend.settings);
  const server = await listen({ port: 0, hasPage: false }, (route, request, response) => {
    if (route !== "watch" || request.method !== "POST")
      throw new Refusal(404, "There is nothing here.");
    return receiveWatched(backend.watched, request, response, show);
  });
  app.on("will-quit", () => void server.close());
}

function start(): void {
  const dialogs: Dialogs = new Dialogs(() => backend.settings.current.recent);
  const backend = new Backend(dialogs.chooseDestination);
  const open = (paths: string[]) => {
    try {
      backend.open(paths.map(offerOf));
    } catch (error) {
      showFailure(error);
    }
    if (app.isReady()) showWindow(backend.settings);
  };

  declareScheme();
  lockDown();
  // macOS may send this before the app is ready.
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on("second-instance", (_, argv, folder) => open(pathsIn(argv, folder)));
  app.on("window-all-closed", () => process.platform === "darwin" || app.quit());
  app.on("will-quit", () => backend.dispose());

  void app.whenReady().then(() => {
    servePage();
    const sendCommand = answerPage(backend, dialogs);
    listenForWatched(backend).catch(console.error);
    backend.subscribe((event) => {
      if ("preferences" in event) nativeTheme.themeSource = event.preferences.theme ?? "system";
      if ("recent" in event) installMenu(backend, event.recent, sendCommand);
    });
    app.on("activate", () => showWindow(backend.settings));
    open(pathsIn(process.argv, process.cwd()));
  });
}

// The lock lives in this folder, so each CONEWALK_HOME has an instance of its own.
const userData = join(homeFolder(), "chromium");
mkdirSync(userData, { recursive: true, mode: 0o700 });
app.setPath("userData", userData);
if (app.requestSingleInstanceLock()) start();
else app.quit();
