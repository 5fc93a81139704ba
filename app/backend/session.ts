import { randomUUID } from "node:crypto";
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { z } from "zod";
import { version } from "../../package.json";
import { writeAtomically } from "../../src/formats/files.ts";
import { isAlive, ownBirth } from "../../src/process-alive.ts";
import { readJson, writeJson } from "./settings.ts";

type Kind = "run" | "tab" | "study";

const PREFIX = "conewalk-";
const pointerSchema = z.object({
  version: z.literal(version),
  folder: z.string().refine((folder) => basename(folder).startsWith(PREFIX)),
  birth: z.string().optional(),
});

/**
 * A window's private folder, for copies, uploads, solutions and finished runs. It is removed when
 * the window is closed. After a crash, the next window takes it over, and so has those runs again.
 */
export class Session {
  readonly folder: string;
  private readonly pointer: string;
  /** Things come back in the order in which they were first kept. */
  private readonly ranks = new Map<string, number>();
  private lastRank = 0;

  constructor(home: string) {
    this.pointer = join(home, "sessions", `${process.pid}.json`);
    this.folder = this.takeOver(join(home, "sessions")) ?? mkdtempSync(join(tmpdir(), PREFIX));
    if (existsSync(this.pointer)) this.point();
  }

  pathOf(name: string = randomUUID()): string {
    return join(this.folder, name);
  }

  store(bytes: Uint8Array, path = this.pathOf()): string {
    writeFileSync(path, bytes);
    return path;
  }

  put(kind: Kind, id: string, value: object): void {
    const name = `${id}.${kind}`;
    if (!this.ranks.has(name)) this.ranks.set(name, ++this.lastRank);
    try {
      writeAtomically(this.pathOf(name), [serialize([this.ranks.get(name), value])]);
      if (!existsSync(this.pointer)) this.point();
    } catch {
      // With a full disk or a read-only home, runs last as long as the window.
    }
  }

  drop(kind: Kind, id: string): void {
    rmSync(this.pathOf(`${id}.${kind}`), { force: true });
  }

  all<Value>(kind: Kind): Value[] {
    const found: [rank: number, value: Value][] = [];
    for (const name of readdirSync(this.folder).filter((entry) => entry.endsWith(`.${kind}`)))
      try {
        const [rank, value] = deserialize(readFileSync(this.pathOf(name))) as (typeof found)[0];
        found.push([rank, value]);
        this.ranks.set(name, rank);
        this.lastRank = Math.max(this.lastRank, rank);
      } catch {
        // A power cut can leave a file empty.
      }
    return found.sort(([a], [b]) => a - b).map(([, value]) => value);
  }

  dispose(): void {
    if (existsSync(this.pointer)) rmSync(this.pointer);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private point(): void {
    writeJson(this.pointer, { version, folder: this.folder, birth: ownBirth() });
  }

  private takeOver(pointers: string): string | undefined {
    for (const name of existsSync(pointers) ? readdirSync(pointers) : []) {
      const [path, pid] = [join(pointers, name), parseInt(name)];
      const { data } = pointerSchema.safeParse(readJson(path));
      if (!data || (pid !== process.pid && isAlive(pid, data.birth))) continue;
      try {
        // The temporary folder may have been emptied, and anyone can make a folder there.
        const owner = statSync(data.folder, { throwIfNoEntry: false })?.uid;
        if (owner === undefined || owner !== (process.getuid?.() ?? owner)) rmSync(path);
        else return (renameSync(path, this.pointer), data.folder);
      } catch {
        // Another window has just taken it.
      }
    }
    return undefined;
  }
}
