import type { ProblemFile } from "../formats/problem-file.ts";
import type { Source } from "../formats/text/source.ts";
import { InputError } from "../problem/input-error.ts";
import { requireWithin } from "../problem/limits.ts";
import { sdlcpFromArrays } from "./arrays.ts";
import { sdlcpFile } from "./solve.ts";

/** Room for the largest problem, with every entry given to 17 digits and indented. */
const MOST_BYTES = 2 ** 27;

/** The JSON file that docs/method.md describes. */
export function readSdlcp(source: Source): ProblemFile {
  const { name, bytes } = source;
  requireWithin("the number of bytes of an SDLCP file", bytes.length, MOST_BYTES, name);
  const content = parseJson(source);
  if (content.format !== "sdlcp")
    throw source.error(0, 'this is JSON without "format": "sdlcp", so it is no problem file');
  try {
    return sdlcpFile(sdlcpFromArrays(content), name);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, name) : error;
  }
}

function parseJson(source: Source): Record<string, unknown> {
  const text = source.text(0, source.bytes.length);
  try {
    return JSON.parse(text) as Record<string, unknown>;
  } catch (error) {
    const message = (error as Error).message;
    const offset = /end of JSON/.test(message) ? text.length : /position (\d+)/.exec(message)?.[1];
    // Where the engine gives no position, its message quotes the text around the fault.
    const reason = `this is not valid JSON: ${message.replace(/ (in JSON )?at position.*|\sis not valid JSON$/s, "").replace(/\s+/g, " ")}`;
    throw offset === undefined
      ? new InputError(reason, source.name)
      : source.error(Number(offset), reason);
  }
}
