import {
  closeSync,
  openSync,
  promises,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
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
export function checkNotInput(output: string | undefined, inputs: (string | undefined)[]): void {
  if (output && inputs.some((input) => input && (input === output || isSameFile(input, output))))
    throw new InputError(
      "this would overwrite the input, which is never overwritten; choose another name",
      output,
    );
}

function isSameFile(first: string, second: string): boolean {
  try {
    return statSync(first).isFile() && realpathSync(first) === realpathSync(second);
  } catch {
    return false;
  }
}

/** Lets a command fail before its work rather than after it. */
export function checkWritable(path: string): void {
  try {
    const { draft } = destinationOf(path);
    if (!draft) return;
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
    const file = openSync(destination.draft ?? path, "w");
    draft = destination.draft;
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
    } finally {
      closeSync(file);
    }
    if (draft) renameSync(draft, destination.target);
  } catch (error) {
    if (draft) rmSync(draft, { force: true });
    throw asInputError(error, path, "write");
  }
}

/** Links are followed, and devices and pipes are written directly, so that neither is replaced. */
function destinationOf(path: string): { target: string; draft?: string } {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new InputError(`cannot write: ${SYSTEM_ERRORS.EISDIR}`, path);
  if (existing && !existing.isFile()) return { target: path };
  const target = existing ? realpathSync(path) : path;
  return { target, draft: `${target}.${process.pid}.part` };
}
