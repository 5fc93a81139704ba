import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { isAlive, ownBirth } from "../../src/process-alive.ts";
import { readJson, writeJson } from "./settings.ts";

const draftSchema = z.object({
  name: z.string(),
  path: z.string().nullable(),
  text: z.string(),
  /** The text as last saved. */
  saved: z.string(),
  /** Where its data lies: among the files that came with it, or else in this folder. */
  dataFiles: z.array(z.tuple([z.string(), z.string()])).default([]),
  folder: z.string().nullish(),
  /** The process whose window holds it. */
  owner: z.number(),
  birth: z.string().optional(),
});

export type Draft = Omit<z.infer<typeof draftSchema>, "owner" | "birth">;

/** Every unsaved edit is on disk at once, and its model reopens at the next start. */
export class Drafts {
  private readonly folder: string;

  /** Data files in the folder `scratch` are uploads, of which a draft needs copies of its own. */
  constructor(
    home: string,
    private readonly scratch = "",
  ) {
    this.folder = join(home, "drafts");
  }

  keep(id: string, draft: Draft): void {
    const dataFiles = moved(draft.dataFiles, this.scratch, join(this.folder, id));
    const owner = { owner: process.pid, birth: ownBirth() };
    writeJson(join(this.folder, `${id}.json`), { formatVersion: 1, ...draft, dataFiles, ...owner });
  }

  discard(id: string): void {
    if (!existsSync(this.folder)) return;
    for (const name of [`${id}.json`, id])
      rmSync(join(this.folder, name), { force: true, recursive: true });
  }

  /** Those that no other running window holds. */
  abandoned(): [id: string, draft: Draft][] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return names.flatMap((name): [string, Draft][] => {
      const [id, { data }] = [
        basename(name, ".json"),
        draftSchema.safeParse(readJson(join(this.folder, name))),
      ];
      if (!data || !/^[\w-]+\.json$/.test(name)) return [];
      if (data.owner !== process.pid && isAlive(data.owner, data.birth)) return [];
      return [
        [id, { ...data, dataFiles: moved(data.dataFiles, join(this.folder, id), this.scratch) }],
      ];
    });
  }
}

/** Copies those of the files that lie in one folder to another, once. */
function moved(files: Draft["dataFiles"], from: string, to: string): Draft["dataFiles"] {
  return files.map(([name, path]) => {
    if (dirname(path) !== from || !existsSync(path)) return [name, path];
    const copy = join(to, basename(path));
    mkdirSync(to, { recursive: true, mode: 0o700 });
    if (!existsSync(copy)) copyFileSync(path, copy);
    return [name, copy];
  });
}
