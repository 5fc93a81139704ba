type Variable = number | string | (number | string)[][];

/** JSON turns a number that is not finite into null. */
const cell = (value: number | string, missing: string) =>
  typeof value === "string" || Number.isFinite(value) ? String(value) : missing;

/** Assignments with every digit, which paste into MATLAB, Octave or a model. */
export function matlabText(name: string, value: Variable): string {
  if (!Array.isArray(value)) return `${name} = ${cell(value, "NaN")};`;
  const rows = value.map((row) => row.map((entry) => cell(entry, "NaN")).join(", "));
  return `${name} = [${rows.join(`;\n${" ".repeat(name.length + 4)}`)}];`;
}

export function numpyText(name: string, value: Variable): string {
  // `lambda` is a common name in a model, and a keyword in Python.
  const target = name
    .replace(/\W+/g, "_")
    .replace(/_$/, "")
    .replace(/^(lambda|as|is|or|del|def)$/, "$1_");
  if (!Array.isArray(value)) return `${target} = ${cell(value, "np.nan")}`;
  const rows = value.map((row) => `[${row.map((entry) => cell(entry, "np.nan")).join(", ")}]`);
  return `${target} = np.array([${rows.join(`,\n${" ".repeat(target.length + 13)}`)}])`;
}
