// The public library. Whatever is exported here is kept for good: see docs/library.md.

export { InputError } from "./problem/input-error.ts";
export type { MatrixData } from "./formats/matrix-data.ts";
export { createProblem, parseProblem, readProblem } from "./library/problems.ts";
export {
  createReport,
  readReport,
  renderReport,
  saveFigures,
  saveReport,
} from "./library/reports.ts";
export { compare, solve, solveSdlcp } from "./library/solving.ts";
export { generateProblem, generateText, runStudy } from "./library/studies.ts";
export type {
  Answer,
  BlockArrays,
  BlockKind,
  CompareOptions,
  GeneratorRecipe,
  Iterate,
  PairSolution,
  Problem,
  ProblemArrays,
  Rule,
  SdlcpArrays,
  SdlcpSolution,
  Solution,
  SolveOptions,
  StudyDefinition,
  StudyOptions,
  Value,
} from "./library/types.ts";
export type { Direction } from "./problem/options.ts";
export type { Certificate, Iteration, Result, Status } from "./problem/result.ts";
export type { StepChoice, StepFacts } from "./problem/rule.ts";
export type { Report, ReportFormat } from "./report/report.ts";
export type { StudyReport, StudyRun } from "./report/study/record.ts";
