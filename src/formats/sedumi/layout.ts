import {
  type Cone,
  ConeProduct,
  imaginaryIndex,
  Ranges,
  triangleIndex,
} from "../../cones/stated.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import type { Scope } from "../mat/scope.ts";
import { isNumeric } from "../mat/values.ts";

/** Fields that YALMIP, CVX and SCS add to K. */
const OTHER_CONES = { e: "exponential", ep: "exponential", ed: "exponential", p: "power" };

/** The coordinates that a component of x stands for. */
export interface Component {
  real: number;
  /** ½ off the diagonal of a matrix, where a component and its mirror image share a coordinate. */
  share: number;
  /** Absent when the component is real. */
  imaginary?: number;
  /** −1 below the diagonal. */
  imaginarySign: number;
}

/** How SeDuMi's vector x, as the struct K describes it, maps to the coordinates of cones. */
export class Layout {
  readonly product: ConeProduct;
  /** Each cone's part of x. */
  readonly parts: Ranges;
  /** The coordinates of the imaginary parts of the components in K.xcomplex. */
  private readonly imaginaries = new Map<number, number>();

  constructor(K: Scope) {
    const cones = readCones(K);
    const lengths = cones.map((cone) => (isMatrix(cone) ? cone.size ** 2 : cone.size));
    this.parts = new Ranges(lengths);
    requireWithin("the length of x", this.parts.length, LIMITS.coordinates, K.fileName);

    // An imaginary part lengthens a quadratic cone if it lies under the norm, and else is free.
    const scalarCount = this.parts.starts[cones.findIndex(isMatrix)] ?? this.parts.length;
    const complex = new Set(K.counts("K.xcomplex", K.get("xcomplex"), scalarCount));
    const grown = [...cones, { kind: "free" as const, size: 0 }];
    const places = [...complex].map((number) => {
      const own = this.parts.find(number - 1);
      const head = { quadratic: 1, rotated: 2 }[cones[own].kind as string] ?? Infinity;
      const c = number - 1 - this.parts.starts[own] >= head ? own : cones.length;
      grown[c] = { ...grown[c], size: grown[c].size + 1 };
      return { index: number - 1, c, k: grown[c].size - 1 };
    });
    this.product = new ConeProduct(grown.filter(({ size }) => size > 0));
    for (const { index, c, k } of places) this.imaginaries.set(index, this.product.starts[c] + k);
  }

  get isComplex(): boolean {
    return this.imaginaries.size > 0 || this.product.cones.some(({ kind }) => kind === "hermitian");
  }

  component(index: number): Component {
    const c = this.parts.find(index);
    const k = index - this.parts.starts[c];
    const cone = this.product.cones[c];
    const start = this.product.starts[c];
    if (!isMatrix(cone))
      return {
        real: start + k,
        share: 1,
        imaginary: this.imaginaries.get(index),
        imaginarySign: 1,
      };
    const [i, j] = [k % cone.size, Math.floor(k / cone.size)];
    return {
      real: start + triangleIndex(cone.size, i, j),
      share: i === j ? 1 : 0.5,
      imaginary:
        cone.kind === "hermitian" && i !== j ? start + imaginaryIndex(cone.size, i, j) : undefined,
      imaginarySign: i < j ? 1 : -1,
    };
  }
}

function readCones(K: Scope): Cone[] {
  for (const [field, family] of Object.entries(OTHER_CONES)) {
    const value = K.get(field);
    if (value && isNumeric(value) && value.real.some((number) => number !== 0))
      throw K.error(
        `${family} cones (K.${field}) are not supported: Conewalk solves problems with linear, quadratic and semidefinite cones`,
      );
  }
  const read = (field: string, kind: Cone["kind"], most = LIMITS.diagonalOrder): Cone[] =>
    K.counts(`K.${field}`, K.get(field), most).map((size) => ({ kind, size }));
  const rotated = read("r", "rotated");
  if (rotated.some(({ size }) => size < 2))
    throw K.error("K.r holds 1, but a rotated cone has at least 2 components");
  const matrices = read("s", "semidefinite", LIMITS.semidefiniteOrder);
  for (const number of K.counts("K.scomplex", K.get("scomplex"), matrices.length))
    matrices[number - 1] = { ...matrices[number - 1], kind: "hermitian" };
  return [
    ...read("f", "free"),
    ...read("l", "nonnegative"),
    ...read("q", "quadratic"),
    ...rotated,
    ...matrices,
    ...read("z", "hermitian", LIMITS.semidefiniteOrder),
  ];
}

function isMatrix({ kind }: Cone): boolean {
  return kind === "semidefinite" || kind === "hermitian";
}
