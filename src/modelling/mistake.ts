/** Offsets in the text of a model, which that of its function files follows. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A fault in a model. Code that knows only values leaves the place to the interpreter. */
export class Mistake extends Error {
  constructor(
    reason: string,
    public offset?: number,
  ) {
    super(reason);
  }
}

/** A fault that other numbers of the same sizes might not have, such as a singular matrix. */
export class DataMistake extends Mistake {}

export class UnknownName extends Mistake {
  constructor(
    reason: string,
    readonly isCalled = false,
  ) {
    super(reason);
  }
}

/** Something that MATLAB would have run. One that `isQuiet`, such as a plot, is missed by nobody. */
export class Unsupported extends Mistake {
  constructor(
    reason: string,
    readonly isQuiet = false,
  ) {
    super(reason);
  }
}

/** What `error` and `assert` throw. */
export class Raised extends DataMistake {
  constructor(readonly detail: string) {
    super(`the model stops itself here: ${detail}`);
  }
}

/** No script goes on from this. */
export class PastLimit extends Mistake {}

export type Interruption = "cancelled" | "limit_reached";

/** Ends a script's code at the time limit or on Ctrl-C. It is no mistake, so no script can catch it. */
export class Stopped extends Error {
  constructor(readonly status: Interruption) {
    super(status === "cancelled" ? "it was cancelled" : "it reached the time limit");
  }
}

/** The candidate that `word` is most likely a slip for, if any is near. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(2, word.length / 2) + 0.25;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > 2) continue;
    const distance = editDistance(word.slice(0, 64), candidate.slice(0, 64));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Swapping two neighbours is one edit, a dropped letter a little less, and a wrong case far less. */
function editDistance(a: string, b: string): number {
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (table[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const [x, y] = [a[i - 1], b[j - 1]];
      const change = x === y ? 0 : x.toLowerCase() === y.toLowerCase() ? 0.1 : 1;
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 0.9, table[i - 1][j - 1] + change);
      if (x === b[j - 2] && y === a[i - 2]) row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
    }
  }
  return table[a.length][b.length];
}
