import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { hasModelName, isFunctionFile } from "../../src/script/recognise.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { FOLDER_CONTENT, MOST_FILES } from "../../src/problem/limits.ts";
import { LONGEST_MODEL } from "./requests.ts";
import type { Source } from "./worker/source.ts";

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

/** What each of the files that came together is for. */
export interface Handful {
  problems: Offer[];
  /** Tables and function files that come with a model are its data, and get no tabs of their own. */
  dataFiles: Source["dataFiles"];
  start?: Offer;
  folder?: string;
}

/** With `areData`, none of them is a problem. */
export function sortOffers(given: Offer[], areData: boolean): Handful {
  const folders = given.filter(isFolder);
  const offers = given.flatMap((offer) => (folders.includes(offer) ? contentOf(offer) : offer));
  const starts = offers.filter(({ name }) => /\.sol(\.gz)?$/i.test(name));
  const others = offers.filter((offer) => !starts.includes(offer));
  const scripts = others.filter((offer) => hasModelName(offer.name) && !definesFunction(offer));
  const isData = (offer: Offer) =>
    areData ||
    (scripts.length > 0 && !scripts.includes(offer) && /\.(csv|tsv|txt|mat|m)$/i.test(offer.name));
  return {
    problems: others.filter((offer) => !isData(offer)),
    dataFiles: others
      // One script may call another.
      .filter((offer) => isData(offer) || (scripts.length > 1 && scripts.includes(offer)))
      .map(({ name, path }) => [name, path]),
    start: starts.at(0),
    folder: folders.at(0)?.name,
  };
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
function definesFunction({ path }: Offer): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LONGEST_MODEL && isFunctionFile(readFileSync(path));
  } catch {
    return false;
  }
}
