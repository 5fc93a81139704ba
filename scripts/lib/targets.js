import { fail } from "./shell.js";

/**
 * A system that the addon is prebuilt for.
 * @typedef {object} Target
 * @property {string} name Node's `platform` and `arch`.
 * @property {"Linux" | "Windows" | "Darwin"} system
 * @property {string} tag That of its wheels. For Linux, auditwheel has the last word.
 * @property {string} [zig] What Zig calls it. Without this, it is built by its own GCC.
 * @property {boolean} [hasTwin] Whether a second build uses AVX2, as only GCC puts both in one file.
 */

/** @type {Target[]} */
export const TARGETS = [
  { name: "linux-x64", system: "Linux", tag: "manylinux_2_28_x86_64" },
  { name: "linux-arm64", system: "Linux", tag: "manylinux_2_28_aarch64" },
  {
    name: "win32-x64",
    system: "Windows",
    tag: "win_amd64",
    zig: "x86_64-windows-gnu",
    hasTwin: true,
  },
  { name: "darwin-arm64", system: "Darwin", tag: "macosx_13_0_arm64", zig: "aarch64-macos.13.0" },
  {
    name: "darwin-x64",
    system: "Darwin",
    tag: "macosx_13_0_x86_64",
    zig: "x86_64-macos.13.0",
    hasTwin: true,
  },
];

export const HOST = `${process.platform}-${process.arch}`;

/** The targets of those names, or else this machine's. @param {string[]} names */
export function targetsNamed(names) {
  return (names.length > 0 ? names : [HOST]).map(
    (name) =>
      TARGETS.find((target) => target.name === name) ??
      fail(
        `There is no target ${name}. They are: ${TARGETS.map((target) => target.name).join(", ")}.`,
      ),
  );
}
