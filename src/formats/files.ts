import {
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  openSync,
  promises,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import { isAlive } from "../process-alive.ts";

const IS_WINDOWS = process.platform === "win32";

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EPERM: IS_WINDOWS ? "it is read-only, or another program has it open" : "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

function asInputError(error: unknown, path: string, action: string): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  return new InputError(
    `cannot ${action}: ${SYSTEM_ERRORS[String(error.code)] ?? error.message}`,
    path,
  );
}

export function readInputFile(path: string): Buffer {
  try {
    const stats = statSync(path);
    requireWithin("the number of bytes in the file", stats.size, LIMITS.fileBytes, path);
    return stats.isFile() ? readFileSync(path) : readStream(path);
  } catch (error) {
    throw asInputError(error, path, "read");
  }
}

/** The same, without blocking while a file's bytes come in. */
export async function readInputFileAsync(path: string): Promise<Buffer> {
  const stats = await promises.stat(path).catch(() => undefined);
  if (!stats?.isFile() || stats.size > LIMITS.fileBytes) return readInputFile(path);
  return promises.readFile(path).catch((error: unknown) => {
    throw asInputError(error, path, "read");
  });
}

/** A pipe or a device does not tell its size, and may never end. */
function readStream(path: string): Buffer {
  const file = openSync(path, "r");
  const chunks: Buffer[] = [];
  const chunk = Buffer.alloc(1 << 20);
  try {
    for (let total = 0, count; (count = readSync(file, chunk)) > 0;) {
      if ((total += count) > LIMITS.fileBytes)
        throw new InputError(
          `the input is longer than the limit of ${LIMITS.fileBytes} bytes`,
          path,
        );
      chunks.push(Buffer.from(chunk.subarray(0, count)));
    }
  } finally {
    closeSync(file);
  }
  return Buffer.concat(chunks);
}

/** The name without its endings, such as `theta1` for `theta1.dat-s.gz`. */
export function stemOf(name: string): string {
  return name.replace(/(?<=.)(\.[^.]+)?(\.gz)?$/i, "");
}

/** Refuses an output that is one of the inputs, under whatever name. */
export function refuseInputs(outputs: string[], inputs: Iterable<string>): void {
  const identities = new Set([...inputs].map(identityOf));
  const input = outputs.find((path) => identities.has(identityOf(path) ?? ""));
  if (input)
    throw new InputError(
      "this would overwrite the input, which is never overwritten; choose another name",
      input,
    );
}

/** The same for all names of one file, whether or not it exists. Undefined for a device or a pipe. */
export function identityOf(path: string): string | undefined {
  try {
    if (existsSync(path)) return statSync(path).isFile() ? realpathSync.native(path) : undefined;
    const name = process.platform === "linux" ? basename(path) : basename(path).toLowerCase();
    return join(realpathSync.native(dirname(path)), name);
  } catch {
    return resolve(path);
  }
}

/** Lets a command fail before its work rather than after it. */
export function checkWritable(path: string): void {
  try {
    const { draft, target, replaced } = destinationOf(path);
    if (!draft) return;
    if (IS_WINDOWS && replaced) patiently(() => closeSync(openSync(target, EXCLUSIVELY)));
    closeSync(openSync(draft, "w"));
    rmSync(draft);
  } catch (error) {
    throw asInputError(error, path, "write");
  }
}

/** A failure leaves whatever was at `path` as it was. */
export function writeAtomically(path: string, chunks: Iterable<string | Uint8Array>): void {
  let draft: string | undefined;
  try {
    const destination = destinationOf(path);
    const { replaced } = destination;
    if (destination.draft) removeAbandonedDrafts(dirname(destination.draft));
    const file = openSync(destination.draft ?? path, "w", replaced && 0o600);
    draft = destination.draft;
    try {
      if (replaced) inheritAccess(file, replaced);
      for (const chunk of chunks) writeFileSync(file, chunk);
    } finally {
      closeSync(file);
    }
    if (draft) patiently(() => renameSync(destination.draft!, destination.target));
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw asInputError(error, path, "write");
  }
}

/** Windows replaces no file that is open, and only such an opening shows that. It is libuv's UV_FS_O_EXLOCK. */
const EXCLUSIVELY = constants.O_RDWR | 0x10000000;

/** On Windows, a virus scanner or an indexer holds each new file for a moment. */
function patiently(act: () => void): void {
  for (let pause = 10; ; pause *= 2)
    try {
      return act();
    } catch (error) {
      const isHeld = ["EPERM", "EBUSY", "EACCES"].includes((error as NodeJS.ErrnoException).code!);
      if (!IS_WINDOWS || !isHeld || pause > 1000) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
}

/** Links are followed, and devices and pipes are written directly, so that neither is replaced. */
function destinationOf(path: string): { target: string; draft?: string; replaced?: Stats } {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new InputError(`cannot write: ${SYSTEM_ERRORS.EISDIR}`, path);
  if (existing && !existing.isFile()) return { target: path };
  const target = existing ? realpathSync(path) : path;
  return { target, draft: join(dirname(target), draftName(process.pid)), replaced: existing };
}

/** With the host's name, since a process's id means nothing to others that share the disk. */
const draftName = (pid: number) => `.conewalk-${hostname().replace(/\W/g, "-")}-${pid}.part`;

const sweptFolders = new Set<string>();

/** A process that is killed while it saves leaves its draft behind. */
function removeAbandonedDrafts(folder: string): void {
  if (sweptFolders.size === sweptFolders.add(folder).size) return;
  try {
    for (const name of readdirSync(folder)) {
      const pid = Number(/(\d+)\.part$/.exec(name)?.[1]);
      if (pid && name === draftName(pid) && !isAlive(pid)) rmSync(join(folder, name));
    }
  } catch {
    // A folder that cannot be listed, or another user's draft, is no reason not to save.
  }
}

function inheritAccess(file: number, { mode, uid, gid }: Stats): void {
  for (const change of [
    () => fchownSync(file, -1, gid),
    () => fchownSync(file, uid, -1),
    () => fchmodSync(file, mode & 0o777),
  ])
    try {
      change();
    } catch {
      // Only root can give a file away, and some disks have no owners or modes.
    }
}
