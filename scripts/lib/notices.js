import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./shell.js";

/** @param {string} path */
const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The text of THIRD-PARTY-NOTICES.md, for a package with these bundles. @param {string[]} bundles */
export function notices(bundles) {
  return [
    read("app/resources/notices.md"),
    `## Inter\n\n${read("node_modules/inter-ui/LICENSE.txt")}`,
    ...bundles.map((bundle) => read(`out/${bundle}/licences.md`)),
  ].join("\n\n");
}
