import type { Entry, Variable } from "../../../src/report/content/variables.ts";

/** With every digit. The words are a language's for infinity, NaN and the imaginary unit. */
function literal({ re, im, long }: Entry, [inf, nan, unit]: string[]): string {
  const part = (x: number) => String(x).replace("Infinity", inf).replace("NaN", nan);
  if (im === 0) return long ?? part(re);
  if (!Number.isFinite(im)) return `complex(${part(re)}, ${part(im)})`;
  return `${part(re)}${im < 0 ? "" : "+"}${part(im)}${unit}`;
}

/** An assignment that pastes into MATLAB, Octave or a model. */
export function matlabText({ name, rows, isScalar }: Variable): string {
  const lines = rows.map((row) =>
    row.map((entry) => literal(entry, ["Inf", "NaN", "i"])).join(", "),
  );
  return isScalar
    ? `${name} = ${lines[0]};`
    : `${name} = [${lines.join(`;\n${" ".repeat(name.length + 4)}`)}];`;
}

export function numpyText({ name, rows, isScalar }: Variable): string {
  // `lambda` is a common name in a model, and a keyword in Python.
  const target = name
    .replace(/\W+/g, "_")
    .replace(/_$/, "")
    .replace(/^(lambda|as|is|or|del|def)$/, "$1_");
  const lines = rows.map((row) =>
    row.map((entry) => literal(entry, ["np.inf", "np.nan", "j"])).join(", "),
  );
  if (isScalar) return `${target} = ${lines[0]}`;
  return `${target} = np.array([${lines.map((line) => `[${line}]`).join(`,\n${" ".repeat(target.length + 13)}`)}])`;
}
