import { type ConeProduct, shapeOf } from "../cones/stated.ts";
import type { Entries } from "../problem/problem.ts";

// The addon's passes over a conic program. Node 20 runs such loops slowly until they are nearly over.

export interface NativeTerms {
  row: Int32Array;
  variable: Int32Array;
  value: Float64Array;
}

/** `starts` ends with the length. */
type NativeAxis = Record<"starts" | "shapes" | "sizes", Int32Array>;

interface NativeProgram {
  rows: NativeAxis;
  variables: NativeAxis;
  terms: NativeTerms;
}

export interface NativeSide extends NativeProgram {
  substitutions: Int32Array;
}

/** As in cones/embedding.ts. The side's variables are `orientation` times y. */
export interface NativeEmbedding {
  blocks: Float64Array;
  blockOf: Int32Array;
  firstRow: Int32Array;
  orientation: 1 | -1;
}

/** Place k takes `factors[k]` times the number at `indices[k]`, unless that index is negative. */
export interface Selection {
  indices: Int32Array;
  factors: Float64Array;
}

/** The packed entry of Y that holds each coordinate times its factor. Its multiplier is its share of X there. */
export interface Places extends Selection {
  shares: Float64Array;
}

export interface SidePlaces {
  /** The side's variables: those in y, and those that are a multiple of the rest of an equality. */
  unknowns: Selection;
  substituted: Selection;
  rows: Places;
  variables: Places;
  /** The packed entry that holds the constant 1, or −1. */
  filler: number;
}

export interface ConicCalls {
  /** As conic/side.ts describes. `isExact` says whether a term's double has all its digits. */
  substitutions(program: NativeProgram, isExact?: (term: number) => boolean): Int32Array;
  /** Roughly the entries of the Newton system's factor. */
  sideCost(side: NativeSide): number;
  /** The first `count` entries are the problem's, sorted. An origin is a term, or else −1. */
  layOutTerms(
    side: NativeSide,
    embedding: NativeEmbedding,
    sense: 1 | -1,
  ): Entries & { count: number; b: Float64Array; origin: Int32Array; costOrigin: Int32Array };
  placesOfSide(side: NativeSide, embedding: NativeEmbedding): SidePlaces;
  /**
   * Makes a Hermitian cone of each real form [R, −S; S, R]. `orders` has the order of R, or 0 for a cone
   * that is not to be tried. `areTwins` says whether two terms have one size in every digit.
   */
  foldTerms(
    rows: NativeAxis,
    orders: Int32Array,
    terms: NativeTerms,
    areTwins?: (term: number, other: number) => boolean,
  ): NativeTerms & Record<"isFolded" | "origin", Int32Array>;
  /** Those of sense × c, b and −A. */
  dualValues(terms: NativeTerms, sense: 1 | -1): Float64Array;
  /** Ax + ofB × b, and ofC × c − Aᵀλ. */
  termProducts(
    program: NativeProgram,
    x: Float64Array,
    lambda: Float64Array,
    ofB: number,
    ofC: number,
  ): Record<"rows" | "slack", Float64Array>;
  addSelected(sums: Float64Array, from: Float64Array, selection: Selection): void;
}

const known = new WeakMap<ConeProduct, NativeAxis>();

export function nativeAxis(product: ConeProduct): NativeAxis {
  const axis = known.get(product) ?? axisOf(product);
  known.set(product, axis);
  return axis;
}

function axisOf({ cones, starts, length }: ConeProduct): NativeAxis {
  const [shapes, sizes] = [new Int32Array(cones.length), new Int32Array(cones.length)];
  for (let c = 0; c < cones.length; c++) {
    // Cones come in long runs of one kind.
    shapes[c] = c > 0 && cones[c].kind === cones[c - 1].kind ? shapes[c - 1] : shapeOf(cones[c]);
    sizes[c] = cones[c].size;
  }
  return { starts: new Int32Array([...starts, length]), shapes, sizes };
}

export function nativeProgram(program: {
  rows: ConeProduct;
  variables: ConeProduct;
  terms: NativeTerms;
}): NativeProgram {
  const { rows, variables, terms } = program;
  return { rows: nativeAxis(rows), variables: nativeAxis(variables), terms };
}
