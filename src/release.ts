import { version } from "../package.json";

/** The bundler puts it in. */
declare const SOURCE_HASH: string | undefined;

/** `build` is a hash of the solver's sources, which tells releases of one version apart. */
export const RELEASE = { version, build: typeof SOURCE_HASH === "string" ? SOURCE_HASH : "source" };
