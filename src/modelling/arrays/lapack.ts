import { addon, type DataMatrix, type Decomposition } from "../../native/addon.ts";
import { isBreakdown } from "../../native/workspace.ts";
import { spend } from "../limits.ts";
import { DataMistake } from "../mistake.ts";
import { isComplex } from "./arithmetic.ts";
import { asMatrix, checkedCount, type Numeric, numeric, withoutVariables } from "./array.ts";
import { complex, type Constant, im, re } from "./scalar.ts";

export type Data = Numeric<Constant>;

/** A factorisation of order n costs about as much as writing n³ times this many entries. */
const WORK_PER_CUBE = 0.1;

/** Hands matrices to LAPACK. `user` names whatever needs the result, for messages. */
export function decompose(user: string, how: Decomposition, ...operands: Numeric[]): Data[] {
  const asComplex = how[0] === "schur" || operands.some(isComplex);
  const matrices = operands.map((operand) => pack(operand, asComplex, user));
  const { rows, columns } = matrices[0];
  if (how[1] === "A") checkedCount([Math.max(rows, columns), Math.max(rows, columns)]);
  spend(WORK_PER_CUBE * rows * columns * Math.min(rows, columns));
  try {
    return addon()
      .decompose(...how, ...matrices)
      .map(unpack);
  } catch (error) {
    throw isBreakdown(error) ? new DataMistake(`${user} did not converge on this matrix`) : error;
  }
}

function pack(operand: Numeric, isComplex: boolean, user: string): DataMatrix {
  const { dims, items } = asMatrix(withoutVariables(operand, user), user);
  if (items.length === 0) throw new DataMistake(`${user} needs a matrix that is not empty`);
  const numbers = new Float64Array(
    isComplex ? items.flatMap((z) => [re(z), im(z)]) : items.map(re),
  );
  if (!numbers.every(Number.isFinite))
    throw new DataMistake(`${user} needs finite numbers, but this matrix holds NaN or Inf`);
  return { rows: dims[0], columns: dims[1], isComplex, numbers };
}

function unpack({ rows, columns, isComplex, numbers }: DataMatrix): Data {
  return numeric([rows, columns], (k) =>
    isComplex ? complex(numbers[2 * k], numbers[2 * k + 1]) : numbers[k],
  );
}
