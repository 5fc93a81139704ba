import { Menu, type MenuItemConstructorOptions as Item } from "electron";
import type { Backend } from "../backend/backend.ts";
import type { CommandName } from "../backend/protocol.ts";
import { COMMANDS, VIEW_NAMES } from "../renderer/commands.ts";
import { showFailure } from "./dialogs.ts";
import { showWindow } from "./window.ts";

const SEPARATOR: Item = { type: "separator" };

export function installMenu(
  backend: Backend,
  recent: string[],
  send: (command: CommandName) => void,
): void {
  const isMac = process.platform === "darwin";
  // The page handles these keys itself, and a key that it takes never reaches the menu.
  const command = (name: CommandName): Item => ({
    label: COMMANDS[name].label,
    accelerator: COMMANDS[name].keys.replace("Mod", "CmdOrCtrl"),
    click() {
      showWindow(backend.settings);
      send(name);
    },
  });
  const recentItem = (path: string): Item => ({
    label: path.replaceAll("&", "&&"),
    click() {
      showWindow(backend.settings);
      try {
        backend.openRecent(path);
      } catch (error) {
        showFailure(error);
      }
    },
  });
  const clear: Item = { label: "Clear", click: () => backend.recent.clear() };

  const template: Item[] = [
    ...(isMac ? [{ role: "appMenu" } as const] : []),
    {
      label: "&File",
      submenu: [
        ...[command("new-model"), command("new-study"), command("open")],
        {
          label: "Open recent",
          enabled: recent.length > 0,
          submenu: [...recent.map(recentItem), SEPARATOR, clear],
        },
        ...[SEPARATOR, command("save"), command("save-as"), command("export")],
        ...[SEPARATOR, command("close"), ...(isMac ? [] : [{ role: "quit" } as const])],
      ],
    },
    { role: "editMenu" },
    { label: "&Run", submenu: [command("run"), command("cancel")] },
    {
      label: "&View",
      submenu: [
        ...VIEW_NAMES.map((view) => command(`view-${view}`)),
        ...[SEPARATOR, command("home"), command("next-tab"), command("previous-tab"), SEPARATOR],
        ...(["zoomIn", "zoomOut", "resetZoom", "togglefullscreen"] as const).map((role) => ({
          role,
        })),
      ],
    },
    ...(isMac ? [{ role: "windowMenu" } as const] : []),
    {
      role: "help",
      submenu: [command("shortcuts"), ...(isMac ? [] : [{ role: "about" } as const])],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
