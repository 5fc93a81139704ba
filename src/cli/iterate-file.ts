import { writeAtomically } from "../formats/files.ts";
import { column, matrixOfRows } from "../formats/mat/build.ts";
import type { CellArray, MatValue } from "../formats/mat/values.ts";
import { matFileBytes } from "../formats/mat/write.ts";
import { isMatrix } from "../cones/kinds.ts";
import { InputError } from "../problem/input-error.ts";
import type { Point } from "../problem/point.ts";
import type { Iteration } from "../problem/result.ts";
import { iterateLimbs, type IterateVariables } from "../run/iterates.ts";
import type { Opened } from "../run/open-recipe.ts";

/** Of all the iterates' X, or their Y: the most that one variable of a MAT-file holds. */
const MOST_BYTES = 2e9;

const keyOf = ({ mu, seconds }: Iteration) => `${mu} ${seconds}`;

/** Gathers a run's iterates. A model may solve many times, and its result says which rows count. */
export class IterateFile {
  private readonly iterates = new Map<string, IterateVariables>();
  private bytes = 0;

  add(opened: Opened, row: Iteration, readPoint: () => Point): void {
    for (const block of opened.file.problem.blocks)
      this.bytes += 64 + 8 * block.order ** (isMatrix(block) ? 2 : 1);
    if (this.bytes > MOST_BYTES) this.iterates.clear();
    else this.iterates.set(keyOf(row), iterateLimbs(opened, readPoint())[0]);
  }

  /** A row from before a checkpoint has empty cells. */
  save(path: string, rows: Iteration[]): void {
    if (this.bytes > MOST_BYTES)
      throw new InputError("the iterates take more than the 2 GB that a MAT-file holds", path);
    const iterates = rows.map((row) => this.iterates.get(keyOf(row)));
    const variables: IterateVariables = {};
    for (const [name, like] of Object.entries(iterates.findLast(Boolean) ?? {})) {
      const values = iterates.map((iterate) => iterate?.[name]);
      variables[name] =
        like.kind === "cell" ? cellsByRow(values, like) : numbersByRow(values, like);
    }
    for (const name of ["mu", "tau", "kappa"] as const)
      variables[name] = column(rows.map((row) => row[name]));
    writeAtomically(path, matFileBytes(variables));
  }
}

function cellsByRow(values: (MatValue | undefined)[], { cells }: CellArray): CellArray {
  return {
    kind: "cell",
    dimensions: [values.length, cells.length],
    cells: cells.flatMap((_, k) =>
      values.map((value) => (value?.kind === "cell" ? value.cells[k] : matrixOfRows([]))),
    ),
  };
}

function numbersByRow(values: (MatValue | undefined)[], like: MatValue): MatValue {
  const missing = Array<number>(like.dimensions[0]).fill(NaN);
  return matrixOfRows(values.map((value) => (value?.kind === "dense" ? [...value.real] : missing)));
}
