import { MODEL_LIMITS } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { parser } from "./parser.ts";

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const BLOCK_WORDS = ["for", "parfor", "while", "if", "switch", "try"];

interface Opener {
  token: string;
  offset: number;
}

export function tooDeep(offset: number): Mistake {
  return new Mistake(
    `this nests deeper than the limit of ${MODEL_LIMITS.nesting}; give its parts names`,
    offset,
  );
}

/** Explains why parsing stopped at `offset`. */
export function syntaxMistake(text: string, offset: number): Mistake {
  const rest = text.slice(offset, offset + 200);
  const before = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset).slice(-200);
  const [token] = /^([\w.]+|[^])/u.exec(rest) ?? [""];
  const open = stillOpen(text.slice(0, offset));
  if (open.length > MODEL_LIMITS.nesting) return tooDeep(open[MODEL_LIMITS.nesting].offset);
  const opener = open.at(-1);
  const closer = opener && CLOSERS[opener.token];
  const here = (reason: string) => new Mistake(reason, offset);

  if (token === "function" && opener && !closer)
    return new Mistake(`this ${opener.token} is never closed; add the matching end`, opener.offset);
  if (opener && closer) {
    const unclosed = `this ${opener.token} is never closed; add the matching ${closer}`;
    if (token === "\n" && opener.token === "(")
      return new Mistake(`${unclosed}, or end the line with ... to continue it`, opener.offset);
    if (token === "" || (token === "=" && closer !== ")"))
      return new Mistake(unclosed, opener.offset);
    if (/^[)\]}]/.test(token) && token !== closer)
      return here(`found ${token} where ${closer} should close the last ${opener.token}`);
    if (token === "*" && closer === "]" && /(^|[,;[])\s*$/.test(before))
      return here("* cannot stand for a symmetric block; write out the transposed block");
  }
  if (token === "" && opener)
    return new Mistake(`this ${opener.token} is never closed; add the matching end`, opener.offset);
  if (token === "" || token === "\n")
    return here("the statement stops too soon; finish it, or end the line with ... to continue it");
  if (/^[)\]}]/.test(token) && !closer) return here(`this ${token} closes nothing; remove it`);
  if (token === "=") return here("= cannot stand here; comparisons are ==, <= and >=");
  if (/^[<>]/.test(token) && before.endsWith("=")) return here(`write ${token}= for =${token}`);
  if (token === "'" || token === '"')
    return here(`this ${token} opens a text that is never closed`);
  if (/^[\w([]/.test(token) && /[\w)\]'] *$/.test(before) && !/^(else|elseif)$/.test(token))
    return here(`an operator is missing before ${token}; a product needs *`);
  return here(`${token} cannot stand here; check what comes before it`);
}

/** The brackets and blocks that `text` opens and does not close, the innermost last. */
function stillOpen(text: string): Opener[] {
  const open: Opener[] = [];
  parser.parse(text).iterate({
    enter({ name, from }) {
      if (Object.hasOwn(CLOSERS, name) || BLOCK_WORDS.includes(name))
        open.push({ token: name, offset: from });
      else if (/^([)\]}]|end)$/.test(name)) open.pop();
    },
  });
  return open;
}
