import type { Span } from "../../modelling/mistake.ts";

export interface Name extends Span {
  kind: "name";
  name: string;
}

export interface Binary extends Span {
  kind: "binary";
  operator: string;
  /** The operator's offset. */
  at: number;
  left: Expression;
  right: Expression;
}

/** `f(x)` or `A(i)`, which only the scope can tell apart, and `C{i}`. */
export interface Application extends Span {
  kind: "parentheses" | "braces";
  target: Expression;
  operands: Expression[];
  /** Written as `name word word`. */
  isCommand?: boolean;
}

export interface Literal extends Span {
  kind: "matrix" | "cell";
  rows: Expression[][];
}

export interface Lambda extends Span {
  kind: "lambda";
  parameters: string[];
  body: Expression;
}

export type Expression =
  | Name
  | Binary
  | Application
  | Literal
  | Lambda
  | (Span &
      (
        | { kind: "number"; value: number; imaginary: boolean }
        | { kind: "text"; text: string; isString?: boolean }
        | { kind: "handle"; name: string }
        /** `end` and `:` in an index, and `~` for an unwanted output. */
        | { kind: "last" | "all" | "ignored" }
        | { kind: "group"; inner: Expression }
        | { kind: "field"; target: Expression; field: Expression }
        | { kind: "unary"; operator: string; operand: Expression }
        | { kind: "range"; start: Expression; step?: Expression; stop: Expression }
      ));

/** A word after `variable`: a name or an attribute, with its sizes. */
export interface Declared extends Span {
  name: string;
  sizes: Expression[];
}

export interface Declaration extends Span {
  kind: "declaration";
  role: "variable" | "expression" | "dual";
  /** After `variables` every word is a name; after `variable`, only the first. */
  plural: boolean;
  words: Declared[];
}

export interface FunctionDefinition extends Span {
  name: string;
  /** `~` stands for one that is not used. */
  parameters: string[];
  results: string[];
  body: Statement[];
  /** Whether it stands inside another, whose variables it would share. */
  isNested: boolean;
}

/** A file of functions has no statements of its own. */
export interface Module {
  statements: Statement[];
  functions: FunctionDefinition[];
}

export type Statement =
  | Declaration
  | (Span &
      /** Also a command: `hold on` is `hold('on')`. One without a semicolon `isShown`. */
      (
        | { kind: "expression"; expression: Expression; isShown: boolean }
        | { kind: "assignment"; target: Expression; value: Expression; isShown: boolean }
        | { kind: "objective"; maximize: boolean; expression: Expression }
        | { kind: "bisect"; name: string; range: Expression }
        | { kind: "for"; counter: string; values: Expression; body: Statement[] }
        | { kind: "while"; condition: Expression; body: Statement[] }
        | { kind: "if"; branches: Branch[] }
        | { kind: "switch"; subject: Expression; branches: Branch[] }
        | { kind: "try"; body: Statement[]; caught?: string; rescue: Statement[] }
        | { kind: "jump"; jump: Jump }
      ));

/** That of `else` or `otherwise` has no condition. */
export interface Branch {
  condition?: Expression;
  body: Statement[];
}

export type Jump = "break" | "continue" | "return";

export type Node = Statement | Expression;

/** Visits every statement and expression in `part`, outermost first. */
export function walk(part: object, visit: (node: Node) => void): void {
  if ("kind" in part) visit(part as Node);
  for (const inner of Object.values(part) as unknown[])
    if (typeof inner === "object" && inner !== null) walk(inner, visit);
}

const mentioned = new WeakMap<object, Set<string>>();

export function namesIn(part: object): Set<string> {
  let names = mentioned.get(part);
  if (names) return names;
  mentioned.set(part, (names = new Set()));
  walk(part, (node) => (node.kind === "name" || node.kind === "handle") && names.add(node.name));
  return names;
}

/** The name in `A{i}(2, :)` or the like. */
export function rootName(node: Expression): string | undefined {
  if (node.kind === "name") return node.name;
  return "target" in node ? rootName(node.target) : undefined;
}

/** The left sides of `[a, b] = …`, or the only one. */
export function targetsOf(target: Expression): Expression[] {
  return target.kind === "matrix" && target.rows.length === 1 ? target.rows[0] : [target];
}

export function ungrouped(node: Expression): Expression {
  return node.kind === "group" ? ungrouped(node.inner) : node;
}

const RELATIONS = ["<", "<=", ">", ">=", "=="];

export function isRelation(node: Expression): node is Binary {
  return node.kind === "binary" && RELATIONS.includes(node.operator);
}

/** `a <= b <= c` as its operands, and the comparison between each and the next. */
export function chainOf(node: Binary): { operands: Expression[]; links: Binary[] } {
  const links = [node];
  for (let left = node.left; isRelation(left); left = left.left) links.unshift(left);
  return { operands: [links[0].left, ...links.map((link) => link.right)], links };
}

export function holdsKind(part: object, kind: Node["kind"]): boolean {
  let holds = false;
  walk(part, (node) => (holds ||= node.kind === kind));
  return holds;
}
