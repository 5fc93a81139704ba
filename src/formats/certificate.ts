import { Decimal } from "../problem/decimal.ts";
import { InputError } from "../problem/input-error.ts";
import { Packing, type Side } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import type { Certificate } from "../problem/result.ts";
import { decodeText } from "./text/decode.ts";

// A certificate is in SDPA's terms: its x is −y, and its Y is X.

/** The points of a certificate, as the pair (1)–(2) has them. */
export interface Certified {
  key: "x" | "Y" | "xRay" | "YRay";
  side: Side;
  isRay: boolean;
  point: readonly Decimal[];
  /** The bound that the file states for it, in SDPA's terms. */
  claim?: Decimal;
}

export function xTexts(y: readonly Decimal[]): string[] {
  return y.map((value) => value.negated().toFraction());
}

export function blockTexts(
  { blocks }: Problem,
  X: readonly Decimal[],
): NonNullable<Certificate["Y"]> {
  const [packing, texts] = [new Packing(blocks), X.map((value) => value.toFraction())];
  return blocks.map(({ kind, order }, k) => {
    const row = (at: (j: number) => number) =>
      Array.from({ length: order }, (_, j) => texts[at(j)]);
    if (kind !== "semidefinite") return row((j) => packing.index(k, j, j));
    return Array.from({ length: order }, (_, i) => row((j) => packing.symmetricIndex(k, i, j)));
  });
}

/** With a row of a matrix on each line. */
export function certificateText(certificate: Certificate): string {
  const written = (value: unknown, indent: string, isProse = false): string => {
    const isFlat = !Array.isArray(value) || !(isProse || value.some(Array.isArray));
    if (isFlat || value.length === 0) return JSON.stringify(value);
    const items = value.map((item) => `${indent}  ${written(item, `${indent}  `)}`);
    return `[\n${items.join(",\n")}\n${indent}]`;
  };
  const lines = Object.entries(certificate)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) =>
        `  "${key}": ${written(value, "  ", ["statements", "notes", "sdpa"].includes(key))}`,
    );
  return `{\n${lines.join(",\n")}\n}\n`;
}

export const looksLikeCertificate = (bytes: Buffer) =>
  /^\s*\{\s*"/.test(decodeText(bytes.subarray(0, 1000)));

/** `sdpa` is the text of the problem, where that had to be restated. */
export function readCertificate(
  name: string,
  bytes: Buffer,
  problem: Problem,
  sdpa?: string,
): Certified[] {
  const fault = (reason: string) => new InputError(reason, name);
  let given: Record<string, unknown>;
  try {
    given = JSON.parse(decodeText(bytes)) as typeof given;
  } catch (error) {
    throw fault(`this is not valid JSON (${(error as Error).message})`);
  }
  if (given.formatVersion !== 1) throw fault('expected a certificate with "formatVersion": 1');
  if (sdpa && Array.isArray(given.sdpa) && given.sdpa.join("\n") !== sdpa.trimEnd())
    throw fault(
      "it is about another problem, such as a model's later solve; check_certificate.py checks it by itself",
    );
  const list = (value: unknown, length: number, place: string): unknown[] => {
    if (Array.isArray(value) && value.length === length) return value;
    throw fault(`${place} must be a list of ${length}, to fit this problem`);
  };
  const number = (value: unknown, place: string) => {
    if (typeof value === "string" && /^-?\d+(\/0*[1-9]\d*)?$/.test(value))
      return Decimal.parse(value);
    throw fault(`${place} must be a string that holds a whole number or p/q`);
  };
  const vector = (value: unknown, length: number, place: string) =>
    list(value, length, place).map((entry, i) => number(entry, `${place}[${i}]`));
  const packed = (value: unknown, key: string) =>
    list(value, problem.blocks.length, key).flatMap((block, k) => {
      const [{ kind, order }, place] = [problem.blocks[k], `${key}[${k}]`];
      if (kind !== "semidefinite") return vector(block, order, place);
      const rows = list(block, order, place).map((row, i) => vector(row, order, `${place}[${i}]`));
      if (
        rows.some((row, i) => row.some((entry, j) => j < i && entry.minus(rows[j][i]).sign !== 0))
      )
        throw fault(`${place} is not symmetric`);
      return rows.flatMap((row, i) => row.slice(i));
    });

  const bounds = { x: "upper", Y: "lower", xRay: "", YRay: "" };
  return (["Y", "x", "YRay", "xRay"] as const).flatMap((key) => {
    const [value, bound] = [given[key] ?? null, given[bounds[key]] ?? null];
    if (value === null && bound !== null)
      throw fault(`${bounds[key]} is stated, but ${key} is missing`);
    if (value === null) return [];
    const side = key.startsWith("x") ? "y" : "X";
    const point =
      side === "X"
        ? packed(value, key)
        : vector(value, problem.b.length, key).map((x) => x.negated());
    return {
      key,
      side,
      isRay: key.endsWith("Ray"),
      point,
      claim: bound === null ? undefined : number(bound, bounds[key]),
    };
  });
}
