import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { stemOf } from "../../src/formats/files.ts";
import { looksLikeLog } from "../../src/formats/logs/read.ts";
import { decodeText } from "../../src/formats/text/decode.ts";
import { hasModelName, isFunctionFile } from "../../src/script/recognise.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { FOLDER_CONTENT, MOST_FILES } from "../../src/problem/limits.ts";
import type { Purpose } from "./protocol.ts";
import { LONGEST_MODEL } from "./requests.ts";

/** A file that the user handed over. An upload lies in a private folder, under another name. */
export interface Offer {
  name: string;
  path: string;
  isUpload: boolean;
}

export const offerOf = (path: string): Offer => ({
  name: basename(path),
  path: resolve(path),
  isUpload: false,
});

export type DataFiles = [name: string, path: string][];

/** What each of the files that came together is for. */
export interface Handful {
  problems: Offer[];
  /** Tables and function files that come with a model are its data, and get no tabs of their own. */
  dataFiles: DataFiles;
  starts: Offer[];
  /** Of other solvers. */
  logs: Offer[];
  /** Their files, or their reports. */
  studies: Offer[];
  folder?: string;
}

/** In the role of data or a start, none of them is a problem. */
export function sortOffers(given: Offer[], role?: Purpose["role"]): Handful {
  const folders = given.filter(isFolder);
  const offers = given.flatMap((offer) => (folders.includes(offer) ? contentOf(offer) : offer));
  const starts = offers.filter(({ name }) => role === "start" || /\.sol(\.gz)?$/i.test(name));
  const unknown = role ? [] : offers.filter((offer) => !starts.includes(offer));
  const [logs, studies] = [unknown.filter(isLog), unknown.filter(isStudy)];
  const others = offers.filter(
    (offer) => ![starts, logs, studies].some((some) => some.includes(offer)),
  );
  const models = new Map(
    others.filter(({ name }) => hasModelName(name)).map((offer) => [offer, bytesOf(offer)]),
  );
  const scripts = [...models].filter(([, bytes]) => !isFunctionFile(bytes)).map(([offer]) => offer);
  const code = [...models.values()]
    .map(decodeText)
    .join("\n")
    .replace(/^\s*%.*/gm, "");
  const loaded = new Set(
    code.match(/(?<=\b(load|readmatrix|csvread)\W+)[^\s'",;)]+/g)?.map(stemOf),
  );
  const mayBeData = (offer: Offer) =>
    role === "data" ||
    (scripts.length > 0 &&
      !scripts.includes(offer) &&
      /\.(csv|tsv|txt|dat|mat|m)$/i.test(offer.name));
  // Such a file may be a problem of its own, and is opened as one unless a model names it.
  const isUnclaimed = ({ name }: Offer) =>
    role !== "data" &&
    /\.(txt|dat|mat)$/i.test(name) &&
    !loaded.has(stemOf(name)) &&
    !code.includes(name);
  return {
    problems: others.filter((offer) => !mayBeData(offer) || isUnclaimed(offer)),
    dataFiles: others
      // One script may call another.
      .filter((offer) => mayBeData(offer) || (scripts.length > 1 && scripts.includes(offer)))
      .map(({ name, path }) => [name, path]),
    ...{ starts, logs, studies },
    folder: folders.at(0)?.name,
  };
}

function isLog(offer: Offer): boolean {
  return /\.log$/i.test(offer.name) || (!hasModelName(offer.name) && looksLikeLog(startOf(offer)));
}

function isStudy(offer: Offer): boolean {
  const text = decodeText(startOf(offer, 1 << 16));
  return (
    /^\s*\{/.test(text) && /"(problems|vary)"\s*:/.test(text) && !/"problem"\s*:\s*\{/.test(text)
  );
}

function startOf({ path }: Offer, length = 1 << 17): Buffer {
  try {
    // Reading from a pipe would use it up.
    if (!statSync(path).isFile()) return Buffer.of();
    const [file, bytes] = [openSync(path, "r"), Buffer.alloc(length)];
    const count = readSync(file, bytes);
    closeSync(file);
    return bytes.subarray(0, count);
  } catch {
    return Buffer.of();
  }
}

function isFolder({ path }: Offer): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function contentOf({ name, path }: Offer): Offer[] {
  const names = readdirSync(path).filter((entry) => FOLDER_CONTENT.test(entry));
  if (names.length === 0) throw new InputError("this folder holds no problem files", name);
  if (names.length > MOST_FILES)
    throw new InputError(`this folder holds more than the limit of ${MOST_FILES} files`, name);
  return names.map((entry) => offerOf(join(path, entry))).filter((offer) => !isFolder(offer));
}

/** A file that cannot be read says so in a tab of its own. */
function bytesOf({ path }: Offer): Buffer {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LONGEST_MODEL ? readFileSync(path) : Buffer.of();
  } catch {
    return Buffer.of();
  }
}
