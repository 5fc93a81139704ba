import { type LongPowerCone } from "../../conic/long-power-cones.ts";
import type { Cone } from "../../cones/stated.ts";
import type { Vector } from "../../conic/arithmetic.ts";
import type { ConicPoint } from "../../conic/recover.ts";
import { conicFile } from "../conic/file.ts";
import { cellColumn, column, symmetricMatrix } from "../mat/build.ts";
import { type ProblemFile, RELAXED_INTEGERS } from "../problem-file.ts";
import { Scanner } from "../text/scanner.ts";
import type { Source } from "../text/source.ts";
import { Axis, DATA_SECTIONS, type DataKeyword, readCount, readTerms } from "./coordinates.ts";
import {
  type PowerWeights,
  readMatrixCones,
  readPowerWeights,
  readScalarCones,
} from "./structure.ts";

const LATEST_VERSION = 4;

/** A file but for its coefficients, which can be read only once all the cones are known. */
interface Outline {
  sense?: 1 | -1;
  constant: number;
  cones: Record<"VAR" | "PSDVAR" | "CON" | "PSDCON", Cone[]>;
  powers: PowerWeights;
  longCones: LongPowerCone[];
  data: Map<DataKeyword, number>;
  warnings: string[];
}

/** The Conic Benchmark Format. */
export function readCbf(source: Source): ProblemFile {
  const scanner = new Scanner(source, { separators: ",;", comments: "#" });
  const { sense, constant, cones, longCones, data, warnings } = readOutline(scanner);
  if (!sense) throw source.error(scanner.offset, "the file has no OBJSENSE, which says MIN or MAX");
  const variables = new Axis("variable", cones.VAR, cones.PSDVAR);
  const rows = new Axis("constraint", cones.CON, cones.PSDCON);
  const { terms, warnings: ofTerms } = readTerms(scanner, data, rows, variables);
  return conicFile(source.name, {
    format: "CBF",
    program: { sense, constant, variables, rows, terms },
    longCones,
    warnings: [...warnings, ...ofTerms],
    isStandardForm: false,
    nameParts: (point) => nameParts(point, variables, rows),
  });
}

function readOutline(scanner: Scanner): Outline {
  const cones = { VAR: [], PSDVAR: [], CON: [], PSDCON: [] };
  const outline: Outline = {
    constant: 0,
    cones,
    powers: { POW: [], "POW*": [] },
    longCones: [],
    data: new Map(),
    warnings: [],
  };
  const seen = new Map<string, number>();
  for (let previous = ""; scanner.seekField();) {
    const isNumber = scanner.hasNumber();
    const keyword = scanner.word("a keyword").toUpperCase();
    if (isNumber) throw scanner.error(`${previous} has more lines than it announces`);
    const earlier = seen.get(keyword);
    if (earlier !== undefined)
      throw scanner.error(
        `${keyword} was already given on line ${scanner.source.place(earlier).line}`,
      );
    seen.set(keyword, scanner.fieldStart);
    if (keyword === "CHANGE") {
      outline.warnings.push("The file holds a sequence of problems (CHANGE). This is the first.");
      break;
    }
    readSection(scanner, keyword, outline);
    previous = keyword;
  }
  return outline;
}

function readSection(scanner: Scanner, keyword: string, outline: Outline): void {
  switch (keyword) {
    case "VER":
      scanner.seekField();
      scanner.integer("the version of CBF", 1, LATEST_VERSION);
      return scanner.endLine("the version");
    case "OBJSENSE": {
      scanner.seekField();
      const sense = scanner.word("MIN or MAX").toUpperCase();
      if (sense !== "MIN" && sense !== "MAX")
        throw scanner.error(`expected MIN or MAX, but found ${scanner.quoteField()}`);
      outline.sense = sense === "MIN" ? 1 : -1;
      return scanner.endLine(sense);
    }
    case "VAR":
    case "CON":
      outline.cones[keyword] = readScalarCones(scanner, keyword, outline);
      return;
    case "PSDVAR":
    case "PSDCON":
      outline.cones[keyword] = readMatrixCones(scanner, keyword);
      return;
    case "OBJBCOORD":
      scanner.seekField();
      outline.constant = scanner.number("the objective's constant");
      return scanner.endLine("the objective's constant");
    case "INT":
      if (skipList(scanner, keyword) > 0) outline.warnings.push(RELAXED_INTEGERS);
      return;
    case "PSDVARRANK1":
    case "PSDCONRANK1":
      if (skipList(scanner, keyword) > 0)
        outline.warnings.push(
          `The file asks for matrices of rank 1 (${keyword}). That is left out.`,
        );
      return;
    case "POWCONES":
    case "POW*CONES":
      outline.powers[keyword === "POWCONES" ? "POW" : "POW*"] = readPowerWeights(scanner, keyword);
      return;
  }
  if (!Object.hasOwn(DATA_SECTIONS, keyword))
    throw scanner.error(`expected a keyword of CBF, but found ${scanner.quoteField()}`);
  outline.data.set(keyword as DataKeyword, scanner.offset);
  const count = readCount(scanner, keyword);
  for (let line = 0; line < count; line++, scanner.skipLine())
    if (!scanner.seekField() || !scanner.hasNumber())
      throw scanner.source.error(
        scanner.offset,
        `${keyword} announces ${count} lines, but ends after ${line}`,
      );
}

/** Returns the length of a list of indices. */
function skipList(scanner: Scanner, keyword: string): number {
  const count = readCount(scanner, keyword);
  for (let k = 0; k < count; k++) {
    scanner.seekField();
    scanner.integer(`one of the ${count} indices of ${keyword}`, 0, Infinity);
  }
  return count;
}

function nameParts({ x, slack, rows: values, lambda }: ConicPoint, variables: Axis, rows: Axis) {
  const split = (name: string, axis: Axis, vector: Vector<number>) => ({
    [name]: column(vector.slice(0, axis.scalarCount)),
    [name.toUpperCase()]: cellColumn(
      axis.matrices.map(({ size }, c) =>
        symmetricMatrix(size, axis.slice(vector, axis.firstMatrix + c)),
      ),
    ),
  });
  return {
    ...split("x", variables, x),
    ...split("s", variables, slack),
    ...split("g", rows, values),
    ...split("y", rows, lambda),
  };
}
