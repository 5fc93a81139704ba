import { sameDims } from "../../modelling/arrays/array.ts";
import { im, re } from "../../modelling/arrays/scalar.ts";
import { spend } from "../../modelling/limits.ts";
import { Unsupported } from "../../modelling/mistake.ts";
import { codesOf, isLetters } from "./letters.ts";
import { asConstant, dimsOf, type Value } from "./value.ts";

/** MATLAB's `isequal`. */
export function areEqual(a: Value, b: Value): boolean {
  // Cells that share their contents can hold far more than their memory shows.
  spend(10);
  for (const value of [a, b])
    if (value.kind === "object" && !value.numbers) value.refuse("isequal");
  if (a.kind === "text" && b.kind === "text" && (a.isString || b.isString))
    return a.text === b.text;
  if (!sameDims(dimsOf(a), dimsOf(b))) return false;
  if (a.kind === "struct" && b.kind === "struct")
    return (
      a.fields.size === b.fields.size &&
      [...a.fields].every(([name, value]) => {
        const other = b.fields.get(name);
        return other !== undefined && areEqual(value, other);
      })
    );
  if ((a.kind === "cell" || a.kind === "array") && a.kind === b.kind)
    return a.items.every((item, k) => areEqual(item, b.items[k]));
  if (a.kind === "handle" && b.kind === "handle")
    throw new Unsupported("functions cannot be compared");
  const [x, y] = [a, b].map((value) =>
    isLetters(value) ? codesOf(value) : value.kind === "numeric" && asConstant(value, "isequal"),
  );
  if (!x || !y) return false;
  spend(x.items.length);
  return x.items.every((z, k) => re(z) === re(y.items[k]) && im(z) === im(y.items[k]));
}
