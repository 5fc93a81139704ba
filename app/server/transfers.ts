import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream, mkdirSync, rmSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { z } from "zod";
import { LIMITS, MOST_FILES } from "../../src/problem/limits.ts";
import type { Offer } from "../backend/offers.ts";
import { SECURITY_HEADERS } from "../backend/page.ts";
import { purposeSchema } from "../backend/requests.ts";
import { Refusal, requireLength } from "./guard.ts";

export const openUploadsSchema = z.object({
  uploads: z.array(z.object({ id: z.string(), name: z.string().min(1).max(1000) })).max(MOST_FILES),
  purpose: purposeSchema.optional(),
  folder: z.string().max(1000).optional(),
});

/** Files on their way in from the browser, and out to it. Each is known by a random name. */
export class Transfers {
  private readonly uploads = new Set<string>();
  private readonly downloads = new Map<string, { name: string; path: string }>();

  constructor(private readonly folder: string) {}

  async receive(request: IncomingMessage): Promise<string> {
    requireLength(request, LIMITS.fileBytes);
    const id = randomUUID();
    const path = join(this.folder, id);
    await pipeline(request, createWriteStream(path)).catch((error: unknown) => {
      rmSync(path, { force: true });
      throw error;
    });
    this.uploads.add(id);
    return id;
  }

  claim({ id, name }: { id: string; name: string }): Offer {
    if (!this.uploads.delete(id)) throw new Error("there is no such upload");
    return { name: name.replace(/^.*[/\\]/, ""), path: join(this.folder, id), isUpload: true };
  }

  /** The file keeps its name, since its ending chooses the format. */
  reserve(name: string) {
    const id = randomUUID();
    mkdirSync(join(this.folder, id));
    const download = { name, path: join(this.folder, id, name) };
    this.downloads.set(id, download);
    return { ...download, url: `download/${id}` };
  }

  async send(id: string, response: ServerResponse): Promise<void> {
    const download = this.downloads.get(id);
    if (!download) throw new Refusal(404, "There is no such download.");
    response.writeHead(200, {
      ...SECURITY_HEADERS,
      "Content-Type": "application/octet-stream",
      "Content-Disposition": `attachment; filename*=UTF-8''${encodeURIComponent(download.name)}`,
    });
    await pipeline(createReadStream(download.path), response);
  }
}
