import type { CommandName, ViewName } from "../../backend/protocol.ts";
import { COMMANDS } from "../commands.ts";
import { ask, bridge, openFiles } from "./host.ts";
import { workbench } from "./workbench.svelte.ts";

const IS_MAC = navigator.userAgent.includes("Mac");

/** Such as "Ctrl+O", on this system and in this host. */
export function keysOf(name: CommandName): string {
  const { keys, browserKeys = keys } = COMMANDS[name];
  return (bridge.kind === "browser" ? browserKeys : keys).replace("Mod", IS_MAC ? "Cmd" : "Ctrl");
}

export function onKeyDown(event: KeyboardEvent): void {
  const { ctrlKey, metaKey, altKey, shiftKey, code } = event;
  // The top row has digits only with Shift on some layouts, and Alt turns letters into symbols.
  const byPlace = /^Digit/.test(code) || (altKey && /^Key/.test(code));
  const key = byPlace ? code.slice(-1) : event.key;
  const held = [ctrlKey && "Ctrl", metaKey && "Cmd", altKey && "Alt", shiftKey && "Shift"];
  const pressed = [...held.filter(Boolean), key].join("+").toLowerCase();
  const name = (Object.keys(COMMANDS) as CommandName[]).find(
    (known) => keysOf(known).toLowerCase() === pressed,
  );
  if (!name) return;
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) perform(name);
}

export function perform(name: CommandName): void {
  if (workbench.dialog) return;
  const tab = workbench.current;
  const place = tab ?? workbench.currentStudy;
  const turn = (step: number) => {
    const places = [undefined, ...workbench.listed];
    workbench.show(places.at((places.indexOf(place) + step) % places.length));
  };
  const actions: Partial<Record<CommandName, () => unknown>> = {
    open: () => openFiles(),
    "new-model": () => ask("newModel", {}),
    "new-study": () => ask("newStudy", {}),
    save: () => place?.save(),
    "save-as": () => place?.save(true),
    export: () =>
      (workbench.currentStudy?.briefs.length ?? tab?.shown.some((run) => run.result)) &&
      (workbench.dialog = "export"),
    run: () => place?.compare(),
    cancel: () => place?.cancel(),
    close: () => place && workbench.close(place),
    home: () => workbench.show(undefined),
    "next-tab": () => turn(1),
    "previous-tab": () => turn(-1),
    shortcuts: () => (workbench.dialog = "shortcuts"),
  };
  if (actions[name]) actions[name]();
  else if (tab) tab.view = name.replace("view-", "") as ViewName;
}
