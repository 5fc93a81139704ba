import { type Cone, ConeProduct, dimensionOf, entryOf, Ranges } from "../../cones/stated.ts";
import type { ConicProgram } from "../../conic/program.ts";
import { inPieces, numberText } from "../text/write.ts";
import { DATA_SECTIONS, type Role } from "./coordinates.ts";
import { CONE_KINDS } from "./structure.ts";

const CONE_NAMES = new Map([...CONE_KINDS].map(([name, kind]) => [kind, name]));

/** The version of CBF that brought each cone, if not the first. */
const VERSIONS: Partial<Record<Cone["kind"], number>> = {
  ...{ exponential: 2, "dual-exponential": 2, power: 3, "dual-power": 3, svec: 4 },
};

export function fitsCbf({ variables }: ConicProgram): boolean {
  return variables.cones.every(({ kind }) => kind !== "hermitian");
}

/** The program as a CBF file, in pieces. */
export function cbfText(program: ConicProgram): Iterable<string> {
  return inPieces(lines(program));
}

function* lines({ sense, constant, variables, rows, terms }: ConicProgram): Generator<string> {
  const cones = [...variables.cones, ...rows.cones];
  const version = cones.reduce((most, { kind }) => Math.max(most, VERSIONS[kind] ?? 1), 1);
  yield `VER\n${version}`;
  const names = new Map<Cone, string>();
  for (const [kind, name] of [
    ["power", "POW"],
    ["dual-power", "POW*"],
  ])
    yield* weightLines(
      name,
      cones.filter((cone) => cone.kind === kind),
      names,
    );
  yield `\nOBJSENSE\n${sense > 0 ? "MIN" : "MAX"}`;
  yield* structureLines("VAR", variables.cones, names);
  yield* structureLines("CON", rows.cones, names);

  const [rowOf, variableOf] = [locator(rows), locator(variables)];
  const roles = Array.from(terms.row, (row, t) =>
    roleCode(rowOf(row).role, variableOf(terms.variable[t]).role),
  );
  for (const [keyword, [rowRole, variableRole]] of Object.entries(DATA_SECTIONS)) {
    const code = roleCode(rowRole, variableRole);
    const count = roles.reduce((sum, role) => sum + (role === code ? 1 : 0), 0);
    if (count > 0) yield `\n${keyword}\n${count}`;
    for (let t = roles.indexOf(code); t >= 0; t = roles.indexOf(code, t + 1)) {
      const [row, variable] = [rowOf(terms.row[t]), variableOf(terms.variable[t])];
      const value = numberText(terms.value[t], terms.exact?.(t));
      yield `${row.index}${variable.index}${row.entry}${variable.entry}${value}`;
    }
    if (keyword === "OBJACOORD" && constant !== 0) yield `\nOBJBCOORD\n${constant}`;
  }
}

/** Lists the different exponents, and gives each cone the name that refers to its own. */
function* weightLines(name: string, cones: Cone[], names: Map<Cone, string>): Generator<string> {
  const indices = new Map<number, number>();
  for (const cone of cones) {
    const { exponent = NaN } = cone;
    if (!indices.has(exponent)) indices.set(exponent, indices.size);
    names.set(cone, `@${indices.get(exponent)}:${name}`);
  }
  if (indices.size > 0) yield `\n${name}CONES\n${indices.size} ${2 * indices.size}`;
  for (const exponent of indices.keys()) yield `2\n${exponent}\n${1 - exponent}`;
}

function* structureLines(
  keyword: string,
  cones: readonly Cone[],
  names: Map<Cone, string>,
): Generator<string> {
  const matrices = cones.filter(isMatrix);
  const scalars = cones.filter((cone) => !isMatrix(cone));
  if (matrices.length > 0) yield `\nPSD${keyword}\n${matrices.length}`;
  for (const { size } of matrices) yield `${size}`;
  if (scalars.length > 0)
    yield `\n${keyword}\n${new ConeProduct(scalars).length} ${scalars.length}`;
  for (const cone of scalars)
    yield `${names.get(cone) ?? CONE_NAMES.get(cone.kind)} ${dimensionOf(cone)}`;
}

/** Gives the fields by which CBF refers to a coordinate, each followed by a space. */
function locator(product: ConeProduct) {
  const scalars = new Ranges(product.cones.map((cone) => (isMatrix(cone) ? 0 : dimensionOf(cone))));
  const matrices = new Ranges(product.cones.map((cone) => (isMatrix(cone) ? 1 : 0)));
  return (coordinate: number): { role: Role; index: string; entry: string } => {
    if (coordinate < 0) return { role: "none", index: "", entry: "" };
    const c = product.find(coordinate);
    const k = coordinate - product.starts[c];
    if (!isMatrix(product.cones[c]))
      return { role: "scalar", index: `${scalars.starts[c] + k} `, entry: "" };
    const { row, column } = entryOf(product.cones[c], k);
    return { role: "matrix", index: `${matrices.starts[c]} `, entry: `${column} ${row} ` };
  };
}

function roleCode(row: Role, variable: Role): number {
  const codes = { none: 0, scalar: 1, matrix: 2 };
  return 3 * codes[row] + codes[variable];
}

function isMatrix({ kind }: Cone): boolean {
  return kind === "semidefinite";
}
