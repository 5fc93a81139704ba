import { isAscii } from "node:buffer";
import { InputError, type Place } from "../../problem/input-error.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import { decodeText, wideEncoding } from "./decode.ts";

const LF = 10;
const CR = 13;
const END_OF_DOS_FILE = 26;
const LONGEST_EXCERPT = 200;

/** A text file as one byte for each character, which is fast to scan. */
export class Source {
  /** Characters outside ASCII all appear as 0xff. */
  readonly bytes: Buffer;
  private readonly decoded: string | undefined;

  constructor(
    readonly name: string,
    file: Buffer,
  ) {
    if (!isAscii(file) || wideEncoding(file)) {
      requireWithin(
        "the number of bytes of text that is not plain ASCII",
        file.length,
        LIMITS.decodedBytes,
        name,
      );
      this.decoded = decodeText(file);
      file = Buffer.from(this.decoded.replace(/[\u0080-\uffff]/g, "\xff"), "latin1");
    }
    this.bytes = file.at(-1) === END_OF_DOS_FILE ? file.subarray(0, -1) : file;
  }

  text(from: number, to: number): string {
    return this.decoded?.slice(from, to) ?? this.bytes.toString("latin1", from, to);
  }

  place(offset: number): Place {
    const { bytes } = this;
    let line = 1;
    let start = 0;
    for (let k = 0; k < offset; k++)
      if (bytes[k] === LF || (bytes[k] === CR && bytes[k + 1] !== LF)) {
        line++;
        start = k + 1;
      }
    const [excerpt] = this.text(start, start + LONGEST_EXCERPT).split(/[\r\n]/);
    return { line, column: offset - start + 1, excerpt };
  }

  error(offset: number, reason: string): InputError {
    return new InputError(reason, this.name, this.place(offset));
  }
}
