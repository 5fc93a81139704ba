import { readdirSync, readFileSync } from "node:fs";
import { hasModelName } from "../../src/script/recognise.ts";
import { packagePath } from "../../src/package-root.ts";
import type { Example, Picture } from "./protocol.ts";
import { readJson } from "./settings.ts";

type Entry = Example & { path: string };

/** The entries of examples/gallery.json, then every model in examples/models. */
export function loadGallery(): Entry[] {
  const listing = readFileSync(packagePath("examples/gallery.json"), "utf8");
  const listed = JSON.parse(listing) as (Omit<Example, "group"> & { file: string })[];
  const models = readdirSync(packagePath("examples/models")).filter(hasModelName);
  const pictures = (readJson(packagePath("examples/pictures.json")) ?? {}) as Record<
    string,
    Picture
  >;
  const entries = [
    ...listed.map(({ file, ...example }): Entry => ({
      ...example,
      group: "method",
      path: packagePath("examples", file),
    })),
    ...models.sort().map(modelEntry),
  ];
  return entries.map((entry) => ({ ...entry, picture: pictures[entry.id] }));
}

/** A model opens with a comment: its title, then what it does. */
function modelEntry(name: string): Entry {
  const path = packagePath("examples/models", name);
  const [comment = ""] = /^(%.*\r?\n)+/.exec(readFileSync(path, "utf8")) ?? [];
  const [title, ...lines] = comment.split(/\r?\n/).map((line) => line.replace(/^%\s*/, ""));
  const [text] = lines
    .join(" ")
    .trim()
    .split(/(?<=\.) (?=[A-Z])/);
  const runs: Example["runs"] = [{ direction: "hkm" }, { direction: "nt" }];
  return { id: name, group: "model", title, text, view: "model", runs, path };
}
