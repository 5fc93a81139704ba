import { InputError } from "../problem/input-error.ts";
import { isMatFile } from "./mat/signature.ts";
import type { ProblemFile } from "./problem-file.ts";
import { SDPA_SYNTAX } from "./sdpa/header.ts";
import { readSdpa } from "./sdpa/read.ts";
import { Scanner } from "./text/scanner.ts";
import { Source } from "./text/source.ts";
import { unpack } from "./unpack.ts";

const FORMATS = "SDPA, CBF, SeDuMi or SDPT3 data in a MAT-file, or a model";

/**
 * Reads a problem in whichever format its content shows; `name` is for messages. Readers other than
 * SDPA's are loaded on demand, which keeps start-up short.
 */
export async function parseProblem(
  name: string,
  packed: Buffer,
  readSdlcp?: (source: Source) => Promise<ProblemFile>,
): Promise<ProblemFile> {
  const bytes = unpack(name, packed);
  if (isMatFile(bytes)) return (await import("./mat/read-problem.ts")).readMatProblem(name, bytes);

  const source = new Source(name, bytes);
  // Braces and quotes mean something in SDPA too, so JSON is told apart first.
  if (/^\s*\{\s*"/.test(source.text(0, 1000))) {
    if (readSdlcp && source.bytes.includes('"sdlcp"')) return readSdlcp(source);
    throw source.error(0, `this is JSON without "format": "sdlcp"; expected ${FORMATS}`);
  }
  const scanner = new Scanner(source, SDPA_SYNTAX);
  if (!scanner.seekField()) {
    const content = /\S/.test(source.text(0, 1000)) ? "holds nothing but comments" : "is empty";
    throw source.error(0, `the file ${content}; expected ${FORMATS}`);
  }
  if (scanner.hasNumber()) return readSdpa(source);
  const word = scanner.word("a keyword");
  if (/^(VER|OBJSENSE)$/i.test(word)) return (await import("./cbf/read.ts")).readCbf(source);
  if (source.bytes.subarray(0, 1000).includes(0))
    throw new InputError(`this is a binary file of an unknown kind; expected ${FORMATS}`, name);
  throw scanner.error(
    `expected SDPA's number of variables or CBF's VER, but found ${scanner.quoteField()}; ` +
      'a title or comment must start with *, " or #',
  );
}
