import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type DataFiles, type Offer, offerOf } from "./offers.ts";
import type { Emit } from "./protocol.ts";
import type { Session } from "./session.ts";
import type { SettingsStore } from "./settings.ts";

const MOST_RECENT = 10;
/** Of an upload and its data files together. */
const MOST_COPIED_BYTES = 100e6;

/** The list of recent files. A browser hides an upload's path, so a copy of it is kept instead. */
export class Recent {
  private readonly uploads: string;

  constructor(
    home: string,
    private readonly settings: SettingsStore,
    private readonly session: Session,
    private readonly emit: Emit,
  ) {
    this.uploads = join(home, "uploads");
  }

  add(offer: Offer, dataFiles: DataFiles = []): void {
    const path = offer.isUpload ? this.copy([[offer.name, offer.path], ...dataFiles]) : offer.path;
    if (path)
      this.change((recent) =>
        existsSync(path) ? [path, ...recent] : recent.filter((p) => p !== path),
      );
  }

  clear(): void {
    this.change(() => []);
  }

  /** A copy comes as an upload again, with the files that came with it. */
  offerAt(path: string): [Offer, DataFiles] {
    if (!this.settings.current.recent.includes(path)) throw new Error("that is not a recent file");
    if (!this.isCopy(path) || !existsSync(path)) return [offerOf(path), []];
    const files = new Map<string, string>();
    for (const name of readdirSync(dirname(path)))
      copyFileSync(join(dirname(path), name), files.set(name, this.session.pathOf()).get(name)!);
    const name = basename(path);
    return [
      { name, path: files.get(name)!, isUpload: true },
      [...files].filter(([other]) => other !== name),
    ];
  }

  private isCopy(path: string): boolean {
    return dirname(dirname(path)) === this.uploads;
  }

  /** Gives the path of the first, unless they are too large, or the disk refuses. */
  private copy(files: DataFiles): string | undefined {
    const [[name]] = files;
    const folder = join(this.uploads, createHash("sha256").update(name).digest("hex").slice(0, 16));
    try {
      if (files.reduce((sum, [, path]) => sum + statSync(path).size, 0) > MOST_COPIED_BYTES) return;
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const [each, path] of files) copyFileSync(path, join(folder, each));
      return join(folder, name);
    } catch {
      return undefined;
    }
  }

  private change(change: (recent: string[]) => string[]): void {
    this.settings.update(({ recent }) => {
      const kept = [...new Set(change(recent))].slice(0, MOST_RECENT);
      for (const path of recent.filter((old) => this.isCopy(old) && !kept.includes(old)))
        rmSync(dirname(path), { recursive: true, force: true });
      return { recent: kept };
    });
    this.emit({ type: "recent", recent: this.settings.current.recent });
  }
}
