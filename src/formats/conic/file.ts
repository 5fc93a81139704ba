import type { Preferences } from "../../conic/choose-side.ts";
import { type LongPowerCone, withLongPowerCones } from "../../conic/long-power-cones.ts";
import { Posing } from "../../conic/pose.ts";
import type { ConicProgram } from "../../conic/program.ts";
import { EXACTLY, IN_DOUBLES } from "../../conic/arithmetic.ts";
import { type ConicPoint, recover } from "../../conic/recover.ts";
import type { Decimal } from "../../problem/decimal.ts";
import { withRealForms } from "../../problem/real-form.ts";
import type { MatValue } from "../mat/values.ts";
import type { ProblemFile } from "../problem-file.ts";
import { SolutionLayout } from "./solution-text.ts";

/** What a reader of conic programs finds in a file. */
export interface ConicReading extends Pick<Preferences, "recognises"> {
  format: string;
  program: ConicProgram;
  longCones?: LongPowerCone[];
  warnings: string[];
  /** Whether the format is that of (1), whose solutions are written as −y, Y and X. */
  isStandardForm: boolean;
  /** A point, under the names that the format gives to its parts. */
  nameParts: (point: ConicPoint) => Record<string, MatValue>;
  /** The same as text, from a point with all its digits. */
  nameDigits?: (point: ConicPoint<Decimal>) => Record<string, string[]>;
}

export function conicFile(name: string, reading: ConicReading): ProblemFile {
  const { format, warnings, isStandardForm, nameParts, nameDigits } = reading;
  const { program, restore } = withLongPowerCones(reading.program, reading.longCones ?? []);
  const posing = new Posing(name, program, { recognises: reading.recognises });
  const layout = new SolutionLayout(posing, { asDual: isStandardForm });
  return {
    format,
    problem: posing.problem,
    convention: posing.convention,
    warnings,
    ...(posing.hasRecognised && {
      withBlocksAsGiven: () => conicFile(name, { ...reading, recognises: "never" }),
    }),
    statement: {
      exported() {
        const { problem, convention } = new Posing(name, program, { asStated: true });
        return { problem: withRealForms(problem), convention, program };
      },
      solutionText: (point, isRay) => layout.text(point, isRay),
      solutionVariables: (point, isRay) =>
        nameParts(restore(recover(posing, point, { isRay }, IN_DOUBLES))),
      solutionDigits:
        nameDigits &&
        ((point, isRay) => nameDigits(restore(recover(posing, point, { isRay }, EXACTLY)))),
      readPoint: (...given) => layout.read(...given),
    },
  };
}
