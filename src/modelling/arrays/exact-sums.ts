// Coefficients such as aᵢᵢ + aⱼⱼ in AᵀP + PA are kept to three doubles. Rounded to one, they belong
// to no matrix A, and a system whose Lyapunov functions are ill-conditioned changes its stability.

/** How many doubles follow a number's first. */
export const TAILS = 2;
const LIMBS = 1 + TAILS;
const SPLITTER = 2 ** 27 + 1;

/** What rounding left out of `sum` = a + b, by Knuth's method. */
function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part) || 0;
}

/** The same for a product, by Dekker's. It gives up near overflow. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const error = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  return Number.isFinite(error) ? error : 0;
}

/** Numbered sums of products, which start at zero. */
export class ExactSums {
  private limbs = new Float64Array(0);

  /** Adds a·b, which is about as large as the sum's limb number `level`. */
  addProduct(index: number, a: number, b: number, level: number): void {
    if (LIMBS * index >= this.limbs.length) this.grow(index);
    const product = a * b;
    this.add(index, product, level);
    if (level < TAILS && a !== 1 && b !== 1)
      this.add(index, productError(a, b, product), level + 1);
  }

  /** Gives the sum's nearest double, writes what is left to `rest`, and sets the sum to zero. */
  take(index: number, rest: number[]): number {
    const { limbs } = this;
    const at = LIMBS * index;
    const low = limbs[at + 1] + limbs[at + 2];
    const head = limbs[at] + low;
    const middle = sumError(limbs[at], low, head);
    rest[0] = middle;
    rest[1] = sumError(limbs[at + 1], limbs[at + 2], low);
    limbs[at] = limbs[at + 1] = limbs[at + 2] = 0;
    return head;
  }

  private add(index: number, value: number, level: number): void {
    const { limbs } = this;
    for (let at = LIMBS * index + level; value !== 0 && at < LIMBS * (index + 1); at++) {
      const old = limbs[at];
      limbs[at] += value;
      value = sumError(old, value, limbs[at]);
    }
  }

  private grow(index: number): void {
    const larger = new Float64Array(LIMBS * (2 * index + 64));
    larger.set(this.limbs);
    this.limbs = larger;
  }
}
