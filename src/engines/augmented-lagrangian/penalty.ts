import type { SplittingMeasures } from "../../native/splitting.ts";

/** A change loses the acceleration's memory, so it is made only by a factor from `least` to `most`. */
const CHANGE = { least: 2, most: 10 };
/** Where one side vanishes, the balance would go on for ever. It stops this far from the data's own. */
const RANGE = 1e6;

const within = (value: number, centre: number, factor: number) =>
  Math.min(centre * factor, Math.max(centre / factor, value));

/** The next σ, if it should change. It balances X against σY, both in size and in how far they have moved. */
export function nextPenalty(
  penalty: number,
  natural: number,
  { sizeX, sizeY, movedX, movedY }: SplittingMeasures,
): number | undefined {
  const balanced = Math.sqrt((sizeX / sizeY) * (movedX / movedY));
  const next = within(within(balanced, penalty, CHANGE.most), natural, RANGE);
  return Math.max(next / penalty, penalty / next) >= CHANGE.least ? next : undefined;
}
