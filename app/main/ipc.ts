import { ipcMain, type WebContents } from "electron";
import { z } from "zod";
import { MOST_FILES } from "../../src/problem/limits.ts";
import type { Backend } from "../backend/backend.ts";
import { offerOf } from "../backend/offers.ts";
import type { CommandName } from "../backend/protocol.ts";
import { replyTo } from "../backend/reply.ts";
import { purposeSchema } from "../backend/requests.ts";
import { CHANNELS } from "./channels.ts";
import type { Dialogs } from "./dialogs.ts";
import { isFromPage } from "./security.ts";

const pathsSchema = z.array(z.string().min(1)).max(MOST_FILES);

/** Returns the way to give the page a command, which waits until there is a page that listens. */
export function answerPage(backend: Backend, dialogs: Dialogs): (command: CommandName) => void {
  const handle = (channel: string, answer: (args: unknown[], sender: WebContents) => unknown) =>
    ipcMain.handle(channel, (event, ...args: unknown[]) => {
      if (!isFromPage(event)) throw new Error("This sender is not Conewalk's page.");
      return answer(args, event.sender);
    });
  const open = (paths: unknown, purpose: unknown) =>
    replyTo(() =>
      backend.open(pathsSchema.parse(paths).map(offerOf), purposeSchema.optional().parse(purpose)),
    );

  handle(CHANNELS.request, ([name, payload]) => backend.handle(name, payload));
  handle(CHANNELS.openPaths, ([paths, purpose]) => open(paths, purpose));
  handle(CHANNELS.chooseFiles, async ([purpose]) =>
    open(
      await dialogs.chooseFiles(
        ![undefined, "problems"].includes(purposeSchema.optional().parse(purpose)?.role),
      ),
      purpose,
    ),
  );

  // There is one window, so a new subscriber is a reloaded or reopened page.
  let unsubscribe = () => {};
  let page: WebContents | undefined;
  const commands: CommandName[] = [];
  const sendCommands = () => {
    if (!page || page.isDestroyed()) return;
    for (const command of commands.splice(0))
      page.send(CHANNELS.event, { type: "command", command });
  };
  handle(CHANNELS.subscribe, (_, sender) => {
    unsubscribe();
    unsubscribe = backend.subscribe((event) => {
      if (!sender.isDestroyed()) sender.send(CHANNELS.event, event);
    });
    page = sender;
    sendCommands();
  });
  return (command) => (commands.push(command), sendCommands());
}
