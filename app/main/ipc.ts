import { ipcMain, type WebContents } from "electron";
import { z } from "zod";
import type { Backend } from "../backend/backend.ts";
import { offerOf } from "../backend/files.ts";
import { replyTo } from "../backend/reply.ts";
import { CHANNELS } from "./channels.ts";
import { chooseFiles } from "./dialogs.ts";
import { isFromPage } from "./security.ts";

const pathsSchema = z.array(z.string().min(1)).max(200);
const fileIdSchema = z.string().optional();

export function answerPage(backend: Backend): void {
  const handle = (channel: string, answer: (args: unknown[], sender: WebContents) => unknown) =>
    ipcMain.handle(channel, (event, ...args: unknown[]) => {
      if (!isFromPage(event)) throw new Error("This sender is not Conewalk's page.");
      return answer(args, event.sender);
    });
  const open = (paths: unknown, dataFor: unknown) =>
    replyTo(() =>
      backend.files.open(pathsSchema.parse(paths).map(offerOf), fileIdSchema.parse(dataFor)),
    );

  handle(CHANNELS.request, ([name, payload]) => backend.handle(name, payload));
  handle(CHANNELS.openPaths, ([paths, dataFor]) => open(paths, dataFor));
  handle(CHANNELS.chooseFiles, async ([dataFor]) =>
    open(await chooseFiles(Boolean(dataFor)), dataFor),
  );

  // There is one window, so a new subscriber is a reloaded or reopened page.
  let unsubscribe = () => {};
  handle(CHANNELS.subscribe, (_, sender) => {
    unsubscribe();
    unsubscribe = backend.subscribe((event) => {
      if (!sender.isDestroyed()) sender.send(CHANNELS.event, event);
    });
  });
}
