import type { Mistake, Span } from "../../modelling/mistake.ts";
import { InputError } from "../../problem/input-error.ts";

const LONGEST_QUOTE = 200;

/** A file's text, which turns offsets into lines and columns. */
export class ModelText {
  private readonly lineStarts = [0];

  constructor(
    readonly name: string,
    readonly text: string,
    /** The offset of its first character. */
    readonly start = 0,
  ) {
    for (let k = text.indexOf("\n"); k >= 0; k = text.indexOf("\n", k + 1))
      this.lineStarts.push(k + 1);
  }

  get isMatlab(): boolean {
    return this.name.endsWith(".m");
  }

  line(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset - this.start) low = middle;
      else high = middle;
    }
    return high;
  }

  /** On one line, without comments, and shortened when long. */
  quote({ from, to }: Span): string {
    const flat = this.text
      .slice(from - this.start, Math.min(to, from + 50 * LONGEST_QUOTE) - this.start)
      .replace(/(\.\.\.|…).*\n?|[%#].*/g, " ")
      .replace(/\s+/g, (space) => (space.includes("\n") ? "; " : " "))
      .replace(/([[{;]); /g, "$1 ")
      .replace(/; ([\]}])/g, "$1");
    return flat.length > LONGEST_QUOTE ? `${flat.slice(0, LONGEST_QUOTE - 1)}…` : flat;
  }

  /** Gives a mistake its place in the file. */
  located({ message, offset = this.start }: Mistake): InputError {
    const line = this.line(offset);
    const start = this.lineStarts[line - 1];
    const [excerpt] = this.text.slice(start, start + LONGEST_QUOTE).split("\n");
    const column = offset - this.start - start + 1;
    return new InputError(message, this.name, { line, column, excerpt });
  }
}
