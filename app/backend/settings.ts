import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { writeAtomically } from "../../src/formats/files.ts";
import { preferencesSchema } from "./requests.ts";

const bounds = z.object({
  ...{ x: z.number(), y: z.number(), width: z.number(), height: z.number() },
  maximised: z.boolean(),
});

// A damaged part falls back by itself, and keys from a later release are kept.
const settingsSchema = z.looseObject({
  formatVersion: z.number().catch(1),
  preferences: preferencesSchema.loose().catch({}),
  recent: z.array(z.string()).catch([]),
  window: bounds.optional().catch(undefined),
});

export type Settings = z.infer<typeof settingsSchema>;

export function readJson(path: string): object | undefined {
  try {
    return Object(JSON.parse(readFileSync(path, "utf8"))) as object;
  } catch {
    return undefined;
  }
}

export function writeJson(path: string, content: object): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeAtomically(path, [`${JSON.stringify(content, null, 2)}\n`]);
}

export class SettingsStore {
  private readonly path: string;
  current: Settings;

  constructor(folder: string) {
    this.path = join(folder, "settings.json");
    this.current = settingsSchema.parse({ ...readJson(this.path) });
  }

  /** Starts from what is on disk, since another window may have changed it. */
  update(change: (settings: Settings) => Partial<Settings>): void {
    const latest = settingsSchema.parse({ ...(readJson(this.path) ?? this.current) });
    this.current = { ...latest, ...change(latest) };
    try {
      writeJson(this.path, this.current);
    } catch {
      // With a read-only home, settings last until the window closes.
    }
  }
}
