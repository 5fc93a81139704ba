import { ExternalTokenizer, type InputStream } from "@lezer/lr";
import * as terms from "./terms.generated.ts";

/** Words that open a statement of their own kind, and so are never commands. */
export const KEYWORDS = [
  ...["variable", "variables", "expression", "expressions", "dual", "subject", "bisect"],
  ...["minimize", "maximize", "minimise", "maximise"],
  ...["for", "while", "if", "elseif", "else", "end", "break", "continue", "return"],
  ...["parfor", "switch", "case", "otherwise", "try", "catch", "function"],
];

/** Words that open a statement, and what must follow them. Anywhere else they are ordinary names. */
const OPENERS: [word: RegExp, rest: RegExp, term: number][] = [
  [/^(variable|expression)s?$/, /^(\p{L}|\.\.\.)/u, terms.DeclarationWord],
  [/^(min|max)imi[sz]e$/, /^[^=]/, terms.Goal],
  [/^dual$/, /^variable/, terms.dual],
  [/^bisect$/, /^\p{L}/u, terms.bisect],
  [/^switch$/, /^[^=]/, terms.switchWord],
  [/^case$/, /^[^=]/, terms.caseWord],
  [/^otherwise$/, /^[^=]/, terms.otherwiseWord],
  [/^try$/, /^[^=]/, terms.tryWord],
  [/^catch$/, /^[^=]/, terms.catchWord],
  [/^function$/, /^[^=]/, terms.functionWord],
];

/** Octave's too. */
const END = /^end(if|for|while|switch|function|_try_catch)?$/;
/** Commands whose words may look like operators, as in `print -depsc` and `cd ..`. */
const TAKES_ANY_WORD = /^(load|clear|clearvars)$/;
const TAKES_FLAGS = /^(save|print|cd|addpath|run|warning|export_fig)$/;

/** The character `offset` ahead, or "" at the end of the text. */
function peek(input: InputStream, offset: number): string {
  const code = input.peek(offset);
  return code < 0 ? "" : String.fromCharCode(code);
}

function skip(input: InputStream, offset: number, pattern: RegExp): number {
  while (pattern.test(peek(input, offset))) offset++;
  return offset;
}

function read(input: InputStream, from: number, to: number): string {
  let text = "";
  for (let k = from; k < to; k++) text += peek(input, k);
  return text;
}

const SPACE = /[ \t\r\u00a0]/;
const DIGIT = /\d/;
const LETTER = /[A-Za-z\u0391-\u03c9]/;
const WORD = /[\w\u0391-\u03c9]/;
const WITHIN_LINE = /[^\n]/;

const continuesAt = (input: InputStream, at: number): boolean =>
  peek(input, at) === "…" || (peek(input, at) === "." && read(input, at, at + 3) === "...");

/** In a matrix, `a -b` and `a (b)` are two elements, while `a - b` and `a(b)` are one. */
function startsElement(input: InputStream, at: number): boolean {
  const [first, second] = [peek(input, at), peek(input, at + 1)];
  if (first === "+" || first === "-") return !SPACE.test(second) && !continuesAt(input, at + 1);
  if (first === ".") return DIGIT.test(second);
  if (first === "~") return second !== "=";
  return WORD.test(first) || /[([{'"@]/.test(first);
}

/** Space that means something: between elements, or between `if x` and a body on the same line. */
export const spacing = new ExternalTokenizer(
  (input, stack) => {
    let at = skip(input, 0, SPACE);
    while (continuesAt(input, at)) at = skip(input, skip(input, at, WITHIN_LINE) + 1, SPACE);
    if (at === 0 || !startsElement(input, at)) return;
    const next = peek(input, at);
    if (stack.canShift(terms.gap)) input.acceptToken(terms.gap, at);
    else if ((LETTER.test(next) || next === "[") && stack.canShift(terms.headerEnd))
      input.acceptToken(terms.headerEnd, at);
  },
  { contextual: true },
);

/** `end`, which closes a block or counts an index, and the first word of `load plant.mat`. */
export const words = new ExternalTokenizer(
  (input, stack) => {
    if (!LETTER.test(peek(input, 0))) return;
    const length = skip(input, 0, WORD);
    const word = read(input, 0, length);
    if (END.test(word) && stack.canShift(terms.end)) return input.acceptToken(terms.end, length);
    if (word === "end") return input.acceptToken(terms.LastIndex, length);
    const at = skip(input, length, SPACE);
    for (const [opener, rest, term] of OPENERS)
      if (opener.test(word) && rest.test(read(input, at, at + 8)) && stack.canShift(term))
        return input.acceptToken(term, length);
    if (at === length || KEYWORDS.includes(word)) return;
    const argument = TAKES_ANY_WORD.test(word) ? /^[^\s=(,;%]/ : /^([\w"]|'\w)/;
    const opening = read(input, at, at + 2);
    const isFlag = TAKES_FLAGS.test(word) && /^(-[a-z]|\.[./\\])/.test(opening);
    if ((isFlag || argument.test(opening)) && stack.canShift(terms.CommandName))
      input.acceptToken(terms.CommandName, length);
  },
  { contextual: true },
);

export const commandWords = new ExternalTokenizer((input) => {
  const first = peek(input, 0);
  if (continuesAt(input, 0)) return;
  if (first === "'" || first === '"') {
    const close = skip(input, 1, first === "'" ? /[^'\n]/ : /[^"\n]/);
    if (peek(input, close) === first) input.acceptToken(terms.CommandWord, close + 1);
    return;
  }
  let length = 0;
  // A comma in brackets is the word's, as in `sdpvar P(2,2)`.
  for (let depth = 0; (depth > 0 ? /[^\n;%]/ : /[^\s,;%#]/).test(peek(input, length)); length++)
    depth += Number(peek(input, length) === "(") - Number(peek(input, length) === ")");
  if (length > 0) input.acceptToken(terms.CommandWord, length);
});

/** The point of `1./x`, `2.^k` and `1...` is not the number's. */
export const numbers = new ExternalTokenizer((input) => {
  let at = skip(input, 0, DIGIT);
  if (peek(input, at) === ".") {
    const next = peek(input, at + 1);
    if (DIGIT.test(next)) at = skip(input, at + 1, DIGIT);
    else if (at > 0 && !/[*/\\^']/.test(next) && !continuesAt(input, at)) at++;
  }
  if (at === 0) return;
  if (/[eEdD]/.test(peek(input, at))) {
    const digits = at + (/[+-]/.test(peek(input, at + 1)) ? 2 : 1);
    if (DIGIT.test(peek(input, digits))) at = skip(input, digits, DIGIT);
  }
  if (/[ij]/.test(peek(input, at)) && !WORD.test(peek(input, at + 1))) at++;
  input.acceptToken(terms.Number, at);
});

/** `%{` and `%}`, each alone on its line. They nest. */
export const blockComments = new ExternalTokenizer((input) => {
  if (peek(input, 0) !== "%" || peek(input, 1) !== "{") return;
  let before = -1;
  while (SPACE.test(peek(input, before))) before--;
  if (WITHIN_LINE.test(peek(input, before))) return;
  for (let depth = 0; ; input.advance()) {
    let line = "";
    for (; WITHIN_LINE.test(peek(input, 0)); input.advance()) line += peek(input, 0);
    if (line.trim() === "%{") depth++;
    else if (depth === 0) return;
    else if (line.trim() === "%}") depth--;
    if (depth === 0 || input.next < 0) return input.acceptToken(terms.BlockComment);
  }
});
