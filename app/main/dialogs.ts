import { basename, dirname, extname, join } from "node:path";
import { BrowserWindow, dialog } from "electron";
import type { ChooseDestination } from "../backend/backend.ts";

const ANY_FILE = { name: "All files", extensions: ["*"] };
const PROBLEMS = {
  name: "Problems, models, studies, reports and logs",
  extensions: ["dat-s", "dat", "sdpa", "cbf", "mat", "lmi", "m", "gz", "json", "log"],
};
const DATA = { name: "Data and starts", extensions: ["csv", "tsv", "txt", "mat", "m", "sol"] };

export function showFailure(error: unknown): void {
  dialog.showErrorBox("Conewalk cannot open that", (error as Error).message);
}

/** Electron opens each dialog in Downloads unless told otherwise. */
export class Dialogs {
  private lastFolder?: string;

  constructor(private readonly recentFiles: () => string[]) {}

  async chooseFiles(asData: boolean): Promise<string[]> {
    const [window] = BrowserWindow.getAllWindows();
    const { filePaths } = await dialog.showOpenDialog(window, {
      defaultPath: this.folder(),
      properties: ["openFile", "multiSelections"],
      filters: [asData ? DATA : PROBLEMS, ANY_FILE],
    });
    if (filePaths.length) this.lastFolder = dirname(filePaths[0]);
    return filePaths;
  }

  readonly chooseDestination: ChooseDestination = async (name) => {
    const [window] = BrowserWindow.getAllWindows();
    const extension = extname(name).slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: join(this.folder() ?? "", name),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ["createDirectory", "showOverwriteConfirmation"],
    });
    if (canceled || !filePath) return null;
    this.lastFolder = dirname(filePath);
    return { path: filePath, name: basename(filePath) };
  };

  private folder(): string | undefined {
    return this.lastFolder ?? this.recentFiles().map(dirname).at(0);
  }
}
