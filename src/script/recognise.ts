import { isMatFile } from "../formats/mat/signature.ts";
import { decodeText } from "../formats/text/decode.ts";

const HEAD_BYTES = 1 << 16;
/** Room for the longest model that is allowed, in UTF-32. */
const MOST_BYTES = 1 << 23;

/** SDPA's comments and first number, and CBF's first keyword. */
const OTHER_OPENING = /^(["*\d]|VER\s*$)/;
const MODEL_STATEMENT =
  /(^|[;,])[ \t]*(cvx_begin\b|setlmis\b|(\w+[ \t]*=[ \t]*)?sdpvar\b|bisect[ \t]+\w+[ \t]+in\b|variables?[ \t]+[A-Za-z\u0391-\u03c9])/m;
const MATRIX_ASSIGNMENT = /^[A-Za-z]\w*[ \t]*=[ \t]*\[/;

export const hasModelName = (name: string): boolean => /\.(lmi|m)$/i.test(name);

/** Whether a file is a model. Its content decides; its extension only where the content cannot. */
export function isModel(name: string, bytes: Buffer): boolean {
  if (OTHER_OPENING.test(bytes.toString("latin1", 0, 1)) || isMatFile(bytes)) return false;
  const opening = firstStatement(textOf(bytes, HEAD_BYTES));
  if (OTHER_OPENING.test(opening)) return false;
  if (MATRIX_ASSIGNMENT.test(opening) || hasModelName(name.replace(/\.gz$/i, ""))) return true;
  return MODEL_STATEMENT.test(textOf(bytes, MOST_BYTES).replace(/[%#"*].*/g, ""));
}

function firstStatement(text: string): string {
  let depth = 0;
  for (const line of text.split("\n").map((whole) => whole.trim())) {
    if (line === "%{") depth++;
    else if (line === "%}") depth--;
    else if (depth <= 0 && /^[^%#]/.test(line)) return line;
  }
  return "";
}

/** The cut falls between characters, so that it does not spoil UTF-8. */
function textOf(bytes: Buffer, most: number): string {
  let end = Math.min(most, bytes.length);
  while (end < bytes.length && end > most - 4 && bytes[end] >> 6 === 2) end--;
  return decodeText(bytes.subarray(0, end));
}

/** Whether it opens with a function that takes operands, and so is there to be called. */
export function isFunctionFile(bytes: Buffer): boolean {
  return /^function\b[^%]*\(\s*[^\s)]/.test(firstStatement(textOf(bytes, HEAD_BYTES)));
}
