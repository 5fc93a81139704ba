import { basename, dirname, extname, join } from "node:path";
import { BrowserWindow, dialog } from "electron";
import type { ChooseDestination } from "../backend/backend.ts";

const ANY_FILE = { name: "All files", extensions: ["*"] };
const PROBLEMS = {
  name: "Problems, models and reports",
  extensions: ["dat-s", "dat", "cbf", "mat", "lmi", "m", "gz", "json"],
};
const DATA = { name: "Data", extensions: ["csv", "tsv", "txt", "mat", "m"] };

let lastFolder = "";

export async function chooseFiles(asData: boolean): Promise<string[]> {
  const [window] = BrowserWindow.getAllWindows();
  const { filePaths } = await dialog.showOpenDialog(window, {
    properties: ["openFile", "multiSelections"],
    filters: [asData ? DATA : PROBLEMS, ANY_FILE],
  });
  if (filePaths.length) lastFolder = dirname(filePaths[0]);
  return filePaths;
}

export const chooseDestination: ChooseDestination = async (name) => {
  const [window] = BrowserWindow.getAllWindows();
  const extension = extname(name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastFolder, name),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ["createDirectory", "showOverwriteConfirmation"],
  });
  if (canceled || !filePath) return null;
  lastFolder = dirname(filePath);
  return { path: filePath, name: basename(filePath) };
};
