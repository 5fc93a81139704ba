/** Sizes beside the largest number across, each the most that a kind of evidence can speak for. */
export const SIZE = {
  /** An equality made of nothing but cancelled numbers, as large data leave them. */
  cancelledThroughout: 1e-8,
  /** A number with the bits of a cancellation, or one that no choice of units explains. */
  tiny: 1e-12,
  /** What the errors of a long sum add up to. */
  accumulated: 1e-14,
};
/** Sizes that differ by more than this factor are in different units. */
export const SAME_UNITS = 1e7;
