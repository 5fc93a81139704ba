import { spawnSync } from "node:child_process";
import { createInterface } from "node:readline/promises";
import { fail, findOnPath, IS_CHECKOUT, run } from "./shell.js";

/**
 * @typedef {object} Requirement
 * @property {string} apt Its package on Debian and Ubuntu.
 * @property {string} name What to call it elsewhere.
 * @property {string[]} [commands] Any of these on the PATH shows that it is there.
 */

/** @type {Requirement[]} */
export const TO_PREBUILD = [
  { apt: "g++", name: "a C++20 compiler", commands: ["c++", "cl"] },
  { apt: "cmake", name: "CMake", commands: ["cmake"] },
  { apt: "libeigen3-dev", name: "Eigen" },
];

/** @type {Requirement[]} */
export const TO_BUILD = [
  ...TO_PREBUILD,
  { apt: "make", name: "make", commands: ["make", "ninja", "msbuild"] },
  { apt: "libopenblas-dev", name: "OpenBLAS" },
];

/** @type {Requirement[]} */
export const TO_FORMAT = [
  { apt: "clang-format", name: "clang-format", commands: ["clang-format"] },
];

/** @type {Requirement[]} */
export const TO_DISTRIBUTE = [
  { apt: "openmpi-bin", name: "MPI", commands: ["mpirun", "srun"] },
  { apt: "libopenmpi-dev", name: "MPI's headers" },
  { apt: "libscalapack-openmpi-dev", name: "ScaLAPACK" },
];

/** @type {Requirement[]} */
export const TO_TEST = [
  ...TO_FORMAT,
  ...TO_DISTRIBUTE,
  {
    apt: "chromium",
    name: "Chromium",
    commands: ["chromium", "chromium-browser", "google-chrome"],
  },
  { apt: "octave", name: "GNU Octave", commands: ["octave-cli"] },
  { apt: "octave-control", name: "Octave's control package" },
  { apt: "octave-signal", name: "Octave's signal package" },
];

/** @type {Requirement[]} */
export const TO_BENCHMARK = [
  { apt: "coinor-csdp", name: "CSDP", commands: ["csdp"] },
  { apt: "sdpa", name: "SDPA", commands: ["sdpa"] },
  { apt: "dsdp", name: "DSDP", commands: ["dsdp5"] },
  { apt: "time", name: "GNU time", commands: ["time"] },
];

/** @type {Requirement[]} */
export const TO_EMULATE = [{ apt: "qemu-user", name: "QEMU", commands: ["qemu-x86_64"] }];

/** @type {Requirement[]} */
export const TO_RUN_WINDOWS = [
  { apt: "wine", name: "Wine", commands: ["wine"] },
  { apt: "wine64", name: "Wine for 64 bits" },
];

/** @type {Requirement[]} */
export const TO_RUN_PYTHON = [{ apt: "python3-venv", name: "Python 3" }];

export const BUILD_ADVICE =
  `Conewalk needs ${TO_BUILD.map(({ name }) => name).join(", ")}.\n` +
  "  macOS:   xcode-select --install && brew install cmake openblas eigen\n" +
  "  Fedora:  sudo dnf install gcc-c++ make cmake openblas-devel eigen3-devel\n" +
  "  Windows: Visual Studio's C++ tools, CMake, and vcpkg install openblas[threads] lapack eigen3";

/** @param {Requirement[]} requirements */
export async function installSystemPackages(requirements) {
  const debian = Boolean(findOnPath("apt-get"));
  // Elsewhere, CMake is the judge of whether a library is there.
  const missing = requirements.filter(({ apt, commands }) =>
    commands ? !commands.some(findOnPath) : debian && !isInstalled(apt),
  );
  if (missing.length === 0) return;
  if (!debian && process.platform !== "win32")
    fail(`Please install ${missing.map(({ name }) => name).join(", ")}.\n${BUILD_ADVICE}`);
  if (!debian) return;

  const commands = [
    ["apt-get", "update"],
    ["apt-get", "install", "-y", "--no-install-recommends", ...missing.map(({ apt }) => apt)],
  ];
  const isRoot = process.getuid?.() === 0;
  if (!isRoot) for (const command of commands) command.unshift("sudo");
  // Only a checkout run by root, as in a container or in CI, installs without asking.
  if (!isRoot || !IS_CHECKOUT)
    await askToRun(commands.map((command) => command.join(" ")).join(" && "));
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (const [command, ...args] of commands) run(command, args, { env });
}

/** @param {string} name */
function isInstalled(name) {
  const { stdout } = spawnSync("dpkg-query", ["-W", "-f=${Status}", name], { encoding: "utf8" });
  return stdout.includes("ok installed");
}

/** @param {string} commandLine */
async function askToRun(commandLine) {
  console.error(`Some system packages are missing. This installs them:\n\n  ${commandLine}\n`);
  if (process.stdin.isTTY) {
    const prompt = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await prompt.question("Run it now? [y/N] ");
    prompt.close();
    if (/^y/i.test(answer.trim())) return;
  }
  fail("Run that command, then try again.");
}
