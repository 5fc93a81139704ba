import { Decimal } from "../../problem/decimal.ts";
import type { InputError } from "../../problem/input-error.ts";
import { LIMITS } from "../../problem/limits.ts";
import { checkDeadline } from "../deadline.ts";
import { POWERS_OF_TEN, roundDecimal } from "./round.ts";
import type { Source } from "./source.ts";

const enum Kind {
  Word,
  Separator,
  Comment,
  LineEnd,
}

/** What lies between the fields of a format, besides spaces and tabs. */
export interface Syntax {
  separators: string;
  /** Each of these starts a comment that runs to the end of its line. */
  comments: string;
  /** Whether a number may be written as p/q. */
  hasFractions?: boolean;
}

const [LF, SPACE, PLUS, COMMA, MINUS, POINT, ZERO, EQUALS] = Buffer.from("\n +,-.0=");
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const FRACTION = /^[+-]?\d+\/\d+$/;
const LONGEST_QUOTATION = 30;
const BYTES_BETWEEN_CHECKS = 1 << 20;

/** Reads the fields of a line-based text format, and reports faults by their place. */
export class Scanner {
  offset = 0;
  /** Where the field that was read last begins. */
  fieldStart = 0;
  private nextCheck = BYTES_BETWEEN_CHECKS;
  private readonly bytes: Buffer;
  private readonly kinds = new Uint8Array(256);

  constructor(
    readonly source: Source,
    private readonly syntax: Syntax,
  ) {
    this.bytes = source.bytes;
    for (const code of Buffer.from(` \t\f\v${syntax.separators}`))
      this.kinds[code] = Kind.Separator;
    for (const code of Buffer.from(syntax.comments)) this.kinds[code] = Kind.Comment;
    for (const code of Buffer.from("\r\n")) this.kinds[code] = Kind.LineEnd;
  }

  /** Moves to the next field on this line; false when there is none. */
  hasField(): boolean {
    const { bytes, kinds } = this;
    for (let at = this.offset; at < bytes.length; at++) {
      const kind: Kind = kinds[bytes[at]];
      if (kind === Kind.Separator) continue;
      this.offset = at;
      return kind === Kind.Word;
    }
    this.offset = bytes.length;
    return false;
  }

  /** Moves to the next field on this line or a later one; false at the end of the file. */
  seekField(): boolean {
    while (!this.hasField()) {
      if (this.offset >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  skipLine(): void {
    while (this.kindAt(this.offset) !== Kind.LineEnd) this.offset++;
    if (this.offset < this.bytes.length) this.offset++;
    if (this.offset < this.nextCheck) return;
    this.nextCheck = this.offset + BYTES_BETWEEN_CHECKS;
    checkDeadline(this.source.name);
  }

  /** Whether the next field on this line starts like a number. */
  hasNumber(): boolean {
    if (!this.hasField()) return false;
    let at = this.offset;
    if (this.bytes[at] === PLUS || this.bytes[at] === MINUS) at++;
    if (this.bytes[at] === POINT) at++;
    return isDigit(this.bytes[at]);
  }

  word(what: string): string {
    if (!this.hasField()) throw this.missing(what);
    this.fieldStart = this.offset;
    while (this.kindAt(this.offset) === Kind.Word) this.offset++;
    return this.source.text(
      this.fieldStart,
      Math.min(this.offset, this.fieldStart + LIMITS.numberLength),
    );
  }

  /** Passes over the rest of the line, and gives its first fields, with NaN for what is no number. */
  sampleLine(most: number): number[] {
    const fields: string[] = [];
    while (fields.length < most && this.hasField()) fields.push(this.word("a field"));
    this.skipLine();
    return fields.map((field) => (NUMBER.test(field) ? Number(field.replace(/d/i, "e")) : NaN));
  }

  /** About how many lines are left, judging by a sample from the middle. */
  estimateLines(): number {
    const left = this.bytes.length - this.offset;
    const sample = this.bytes.subarray(this.offset + (left >> 1)).subarray(0, 4096);
    let lines = 1;
    for (let at = sample.indexOf(LF); at >= 0; at = sample.indexOf(LF, at + 10)) lines++;
    return Math.ceil((1.2 * lines * left) / (sample.length + 1));
  }

  /** A finite decimal number on this line, correctly rounded. Fortran's D marks an exponent too. */
  number(what: string): number {
    if (!this.hasField()) throw this.missing(what);
    const { bytes } = this;
    const start = (this.fieldStart = this.offset);
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    // The digits are high × 10^lowDigits + low, and a double holds each part exactly.
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let point = -1;
    let at = first;
    for (; at < bytes.length; at++) {
      const code = bytes[at];
      if (!isDigit(code)) {
        if (code !== POINT || point >= 0) break;
        point = at;
      } else if (high < 1e14) high = high * 10 + (code - ZERO);
      else {
        low = low * 10 + (code - ZERO);
        lowDigits++;
      }
    }
    const mantissaEnd = at;
    let isNumber = at - first > (point < 0 ? 0 : 1);
    let written = 0;
    if (at < bytes.length && isExponentMark(bytes[at])) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      isNumber &&= isDigit(bytes[at]);
      for (; isDigit(bytes[at]); at++) written = Math.min(written * 10 + (bytes[at] - ZERO), 1e9);
      written *= sign;
    }
    if (!isNumber || !this.endsField(at)) return this.fraction(what);
    if (at - start > LIMITS.numberLength)
      throw this.error(`a number has more characters than the limit of ${LIMITS.numberLength}`);
    this.offset = at;

    const exponent = point < 0 ? written : written - (mantissaEnd - point - 1);
    let size = NaN;
    // One operation on exact operands rounds correctly.
    if (lowDigits === 0 && Math.abs(exponent) < POWERS_OF_TEN.length)
      size = exponent < 0 ? high / POWERS_OF_TEN[-exponent] : high * POWERS_OF_TEN[exponent];
    else if (lowDigits <= 15) size = roundDecimal(high, low, lowDigits, exponent);
    if (Number.isNaN(size)) {
      size = Number(`${bytes.toString("latin1", first, mantissaEnd)}e${written}`);
      if (size === Infinity) throw this.error(`${this.quoteField()} is too large a number`);
      if (size === 0 && high !== 0)
        throw this.error(`${this.quoteField()} is too small a number; write 0 if that is meant`);
    }
    return bytes[start] === MINUS ? -size : size;
  }

  /** The field that is no decimal. */
  private fraction(what: string): number {
    const text = this.word(what);
    if (!this.syntax.hasFractions || !FRACTION.test(text) || !this.endsField(this.offset))
      throw this.error(`expected ${what}, but found ${this.quoteField()}`);
    if (this.offset - this.fieldStart > LIMITS.numberLength)
      throw this.error(`a number has more characters than the limit of ${LIMITS.numberLength}`);
    if (/\/0+$/.test(text)) throw this.error(`${this.quoteField()} divides by zero`);
    const exact = Decimal.parse(text);
    const value = exact.toNumber();
    if (Number.isFinite(value) && (value !== 0 || exact.sign === 0)) return value;
    throw this.error(`${this.quoteField()} is too ${value === 0 ? "small" : "large"} a number`);
  }

  /** Every digit of a number that was read before. */
  decimalAt(offset: number): Decimal {
    this.offset = offset;
    return Decimal.parse(this.word("a number"));
  }

  /** A whole number from `least` to `most` on this line. */
  integer(what: string, least: number, most: number): number {
    // Nearly all are a few digits and a space.
    const { bytes } = this;
    const start = this.hasField() ? this.offset : bytes.length;
    let plain = 0;
    let at = start;
    for (; at < bytes.length && at < start + 9 && isDigit(bytes[at]); at++)
      plain = plain * 10 + (bytes[at] - ZERO);
    if (this.kindAt(at) === Kind.Separator && plain >= least && plain <= most) {
      this.fieldStart = start;
      this.offset = at;
      return plain;
    }

    const value = this.number(what);
    if (!Number.isInteger(value))
      throw this.error(`${what} must be a whole number, but is ${this.quoteField()}`);
    if (value < least || value > most)
      throw this.error(`${what} is ${value}, but must be from ${least} to ${most}`);
    return value + 0;
  }

  /** Ends a line that must have no more fields; `content` says what it has held. */
  endLine(content: string): void {
    if (!this.hasField()) return this.skipLine();
    const afterComma =
      this.bytes[this.offset - 1] === COMMA && isDigit(this.bytes[this.offset - 2]);
    const advice = afterComma ? "; if that comma is a decimal comma, write a point instead" : "";
    this.fieldStart = this.offset;
    throw this.error(`unexpected ${this.quoteField()} after ${content}${advice}`);
  }

  /** A fault in the field that was read last. */
  error(reason: string): InputError {
    return this.source.error(this.fieldStart, reason);
  }

  /** The field that was read last, fit for a message. */
  quoteField(): string {
    const limit = Math.min(this.fieldStart + LONGEST_QUOTATION, this.bytes.length);
    let end = this.fieldStart;
    while (end < limit && !this.endsField(end)) end++;
    return JSON.stringify(this.source.text(this.fieldStart, end));
  }

  private missing(what: string): InputError {
    const ends = this.offset < this.bytes.length ? "line" : "file";
    return this.source.error(this.offset, `expected ${what}, but the ${ends} ends`);
  }

  /** A comment that is glued to a number may be part of it, as in 2*pi or Windows's 1.#INF. */
  private endsField(at: number): boolean {
    const kind = this.kindAt(at);
    if (kind !== Kind.Comment) return kind !== Kind.Word;
    return this.bytes[at] === EQUALS || this.bytes[at + 1] === SPACE;
  }

  private kindAt(offset: number): Kind {
    return offset < this.bytes.length ? this.kinds[this.bytes[offset]] : Kind.LineEnd;
  }
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** e, E, d or D */
function isExponentMark(code: number): boolean {
  return (code | 33) === 101;
}
