import { InputError } from "../problem/input-error.ts";
import { isSquares, nonsymmetricPart } from "../cones/kinds.ts";
import { Decimal } from "../problem/decimal.ts";
import { EntryList } from "../problem/entry-list.ts";
import type { Block, Problem } from "../problem/problem.ts";

const STRUCTURAL = -1;

/**
 * The same problem in y, for formats with no quadratic objective. Each sum of squares becomes the
 * rotated cone (t, 1, Y), whose new unknown t comes after the old ones and is taken from bᵀy.
 */
export function withSquaresAsCones(problem: Problem): Problem {
  const { blocks, entries, exact } = problem;
  if (!blocks.some(isSquares)) return problem;
  const list = new EntryList(entries.value.length);
  entries.value.forEach((value, e) => {
    const [block, shift] = [entries.block[e], isSquares(blocks[entries.block[e]]) ? 2 : 0];
    list.add(entries.matrix[e], block, entries.row[e] + shift, entries.column[e] + shift, value, e);
  });
  const b = [...problem.b];
  const cones = blocks.map((block, k): Block => {
    if (!isSquares(block)) return block;
    list.add(b.push(-1), k, 0, 0, -1, STRUCTURAL);
    list.add(0, k, 1, 1, 1, STRUCTURAL);
    return { kind: "rotated", order: block.order + 2 };
  });
  const sorted = list.toEntries();
  return {
    ...{ blocks: cones, b: Float64Array.from(b), entries: sorted },
    exact: exact && {
      b: (i) => (i < problem.b.length ? exact.b(i) : Decimal.of(b[i])),
      value(e) {
        const origin = list.origin[list.kept[e]];
        return origin === STRUCTURAL ? Decimal.of(sorted.value[e]) : exact.value(origin);
      },
    },
  };
}

/** The same, for a format that has symmetric cones alone. */
export function withSymmetricCones(problem: Problem, format: string): Problem {
  const plain = withSquaresAsCones(problem);
  const obstacle = nonsymmetricPart(plain.blocks);
  if (obstacle) throw new InputError(`${format} cannot hold ${obstacle}; CBF can`);
  return plain;
}
