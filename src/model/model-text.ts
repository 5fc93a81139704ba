import { InputError } from "../problem/input-error.ts";
import { Mistake, type Span } from "./mistake.ts";

const LONGEST_QUOTE = 200;

/** A model's text, which turns offsets into lines and columns. */
export class ModelText {
  private readonly lineStarts = [0];

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    for (let k = text.indexOf("\n"); k >= 0; k = text.indexOf("\n", k + 1))
      this.lineStarts.push(k + 1);
  }

  line(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return high;
  }

  /** On one line, without comments, and shortened when long. */
  quote({ from, to }: Span): string {
    const flat = this.text
      .slice(from, Math.min(to, from + 50 * LONGEST_QUOTE))
      .replace(/(\.\.\.|…).*\n?|[%#].*/g, " ")
      .replace(/\s+/g, (space) => (space.includes("\n") ? "; " : " "))
      .replace(/([[{;]); /g, "$1 ")
      .replace(/; ([\]}])/g, "$1");
    return flat.length > LONGEST_QUOTE ? `${flat.slice(0, LONGEST_QUOTE - 1)}…` : flat;
  }

  /** Runs `work`, and gives any mistake its place in the file. */
  locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const offset = error.offset ?? 0;
      const line = this.line(offset);
      const start = this.lineStarts[line - 1];
      const [excerpt] = this.text.slice(start, start + LONGEST_QUOTE).split("\n");
      throw new InputError(error.message, this.name, { line, column: offset - start + 1, excerpt });
    }
  }
}
