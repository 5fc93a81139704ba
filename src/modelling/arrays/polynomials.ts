import { spend } from "../limits.ts";
import { add, type Entry, multiply } from "./scalar.ts";

// Coefficients run from the highest power down, as in MATLAB.

export function convolve(p: Entry[], q: Entry[]): Entry[] {
  spend(p.length * q.length);
  const result = new Array<Entry>(Math.max(0, p.length + q.length - 1)).fill(0);
  p.forEach((a, i) => q.forEach((b, j) => (result[i + j] = add(result[i + j], multiply(a, b)))));
  return result;
}

/** With zeros in front, up to that many coefficients. */
export function padded(p: Entry[], length: number): Entry[] {
  return [...new Array<Entry>(Math.max(0, length - p.length)).fill(0), ...p];
}

export function withoutLeadingZeros(p: Entry[]): Entry[] {
  const first = p.findIndex((coefficient) => coefficient !== 0);
  return first < 0 ? [] : p.slice(first);
}

export function addPolynomials(p: Entry[], q: Entry[]): Entry[] {
  const longer = padded(q, p.length);
  return padded(p, q.length).map((coefficient, k) => add(coefficient, longer[k]));
}

export function fromRoots(roots: Entry[]): Entry[] {
  return roots.reduce<Entry[]>((p, root) => convolve(p, [1, multiply(root, -1)]), [1]);
}
