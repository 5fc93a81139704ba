/** One solver's result on one problem. */
export interface Entry {
  /** Set-up and solve, as the solver reports them. Reading the file counts for neither. */
  seconds: number;
  isSolved: boolean;
  cell: string;
}

const MOST_REPEATS = 40;
const REPEAT_FOR_SECONDS = 4;

/** Short runs are repeated, for every solver alike, and the best time stands. */
export async function bestOf(run: () => Entry | Promise<Entry>): Promise<Entry> {
  let best = await run();
  for (let done = 1; done < MOST_REPEATS && done * best.seconds < REPEAT_FOR_SECONDS; done++) {
    const again = await run();
    if (again.seconds < best.seconds) best = again;
  }
  return best;
}

export function geometricMean(ratios: number[]): string {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  return `${mean.toFixed(2)} over ${ratios.length} problems, least ${Math.min(...ratios).toFixed(2)}`;
}

/** Tables are in Markdown. */
export function printHead(titles: string[]): void {
  printRow(titles);
  printRow(titles.map(() => "---"));
}

export function printRow(cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}
