import { FOLDER_CONTENT } from "../../../src/problem/limits.ts";
import { bridge, openFiles } from "./host.ts";

/** The desktop host reads a folder itself. A browser must upload what is in it. */
export async function openDropped({ files, items }: DataTransfer): Promise<void> {
  const dropped = [...files];
  const folders = [...items]
    .map((item) => (bridge.kind === "browser" ? item.webkitGetAsEntry() : null))
    .filter((entry): entry is FileSystemDirectoryEntry => entry?.isDirectory === true);
  const inside = (await Promise.all(folders.map(filesIn))).flat();
  if (folders.length > 0 && inside.length === 0)
    throw new Error(`${folders[0].name}: this folder holds no problem files`);
  const plain = dropped.filter((file) => !folders.some(({ name }) => name === file.name));
  openFiles([...plain, ...inside], undefined, folders.at(0)?.name);
}

async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const readSome = () => new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
  const entries: FileSystemEntry[] = [];
  for (let some = await readSome(); some.length > 0; some = await readSome()) entries.push(...some);
  return Promise.all(
    entries
      .filter(
        (entry): entry is FileSystemFileEntry => entry.isFile && FOLDER_CONTENT.test(entry.name),
      )
      .map((entry) => new Promise<File>((...ends) => entry.file(...ends))),
  );
}
