import type { CommandName, ViewName } from "../backend/protocol.ts";

export const VIEW_LABELS: Record<ViewName, string> = {
  model: "Model",
  problem: "Problem",
  convergence: "Convergence",
  steps: "Steps",
  eigenvalues: "Eigenvalues",
  path: "Path",
  results: "Results",
};

export const VIEW_NAMES = Object.keys(VIEW_LABELS) as ViewName[];

interface Command {
  label: string;
  /** Mod is Ctrl, or Cmd on a Mac. */
  keys: string;
  /** Where a browser keeps `keys` for itself. */
  browserKeys?: string;
}

const VIEW_COMMANDS = Object.fromEntries(
  VIEW_NAMES.map((view, k) => [`view-${view}`, { label: VIEW_LABELS[view], keys: `Mod+${k + 1}` }]),
) as Record<`view-${ViewName}`, Command>;

/** The one list behind the native menus, the keyboard and the table of shortcuts. */
export const COMMANDS: Record<CommandName, Command> = {
  open: { label: "Open…", keys: "Mod+O" },
  "new-model": { label: "New model", keys: "Mod+N", browserKeys: "Alt+N" },
  "new-study": { label: "New study", keys: "Mod+Shift+N", browserKeys: "Alt+Shift+N" },
  save: { label: "Save", keys: "Mod+S" },
  "save-as": { label: "Save as…", keys: "Mod+Shift+S" },
  export: { label: "Export report…", keys: "Mod+E" },
  run: { label: "Run or compare", keys: "Mod+Enter" },
  cancel: { label: "Cancel runs", keys: "Mod+." },
  home: { label: "Start page", keys: "Mod+Shift+H" },
  "next-tab": { label: "Next tab", keys: "Ctrl+PageDown", browserKeys: "Alt+PageDown" },
  "previous-tab": { label: "Previous tab", keys: "Ctrl+PageUp", browserKeys: "Alt+PageUp" },
  close: { label: "Close tab", keys: "Mod+W", browserKeys: "Alt+W" },
  shortcuts: { label: "Keyboard shortcuts", keys: "F1" },
  ...VIEW_COMMANDS,
};
