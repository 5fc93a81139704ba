import type { SyntaxNode, Tree } from "@lezer/common";
import { MODEL_LIMITS } from "../../modelling/limits.ts";
import { Mistake, type Span } from "../../modelling/mistake.ts";
import {
  type Binary,
  type Declaration,
  type Expression,
  type FunctionDefinition,
  type Jump,
  type Module,
  rootName,
  type Statement,
} from "./ast.ts";
import { parser } from "./parser.ts";
import { syntaxMistake, tooDeep } from "./syntax-mistake.ts";

const strictParser = parser.configure({ strict: true });

/** Tokens that the tree keeps for the editor, and that add nothing to the meaning. */
const DECORATION = /^([^A-Za-z]|[a-z]+|Comment|BlockComment|Continuation|SubjectTo)$/;

const SPELLINGS: Record<string, string> = {
  ...{ "!=": "~=", "<In>": "==", "≺": "<", "≻": ">" },
  ...{ "≤": "<=", "⪯": "<=", "≼": "<=", "≥": ">=", "⪰": ">=", "≽": ">=" },
};

/** Offsets in the result, and in a mistake, count from `start`. */
export function parse(text: string, start = 0): Module {
  try {
    return new TreeReader(text, start).module(treeOf(text).topNode);
  } catch (error) {
    if (error instanceof Mistake) error.offset = start + (error.offset ?? 0);
    throw error;
  }
}

function treeOf(text: string): Tree {
  const parsing = strictParser.startParse(text);
  let tree = null;
  try {
    while (!tree) tree = parsing.advance();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw syntaxMistake(text, parsing.parsedPos);
  }
  return tree;
}

/** Turns Lezer's tree into the interpreter's. */
class TreeReader {
  constructor(
    private readonly text: string,
    private readonly start: number,
  ) {}

  /** In one file, either every function has an end or none has. */
  module(top: SyntaxNode): Module {
    const module: Module = { statements: [], functions: [] };
    const parts = partsOf(top, 0);
    const haveEnds = parts.some(({ name }) => name === "FunctionEnd");
    const open: FunctionDefinition[] = [];
    for (const part of parts) {
      if (part.name === "Function") {
        open.push(this.header(part, haveEnds && open.length > 0));
        module.functions.push(open[open.length - 1]);
      } else if (part.name !== "FunctionEnd")
        (open.at(-1)?.body ?? module.statements).push(this.statement(part, 1));
      else if (!open.pop()) throw new Mistake("this end closes no for or if; remove it", part.from);
    }
    return module;
  }

  private header(node: SyntaxNode, isNested: boolean): FunctionDefinition {
    const sides = this.list(node, 0);
    const call = sides[sides.length - 1];
    const nameOf = (word: Expression) => {
      if (word.kind === "name" || word.kind === "ignored") return rootName(word) ?? "~";
      throw new Mistake("a function begins as in: function [a, b] = f(x, y)", node.from);
    };
    const results = sides[0].kind === "matrix" ? sides[0].rows.flat() : [sides[0]];
    return {
      ...{ ...this.span(node), isNested, body: [] },
      name: nameOf(call.kind === "parentheses" ? call.target : call),
      parameters: call.kind === "parentheses" ? call.operands.map(nameOf) : [],
      results: sides.length > 1 ? results.map(nameOf) : [],
    };
  }

  private body(node: SyntaxNode, depth: number): Statement[] {
    return partsOf(node, depth).map((part) => this.statement(part, depth + 1));
  }

  private source({ from, to }: Span): string {
    return this.text.slice(from, to);
  }

  private span({ from, to }: Span): Span {
    return { from: this.start + from, to: this.start + to };
  }

  private statement(node: SyntaxNode, depth: number): Statement {
    const span = this.span(node);
    const parts = partsOf(node, depth);
    const expression = (k: number) => this.expression(parts[k], depth + 1);
    const body = (k: number) => this.body(parts[k], depth);
    const branches = () =>
      parts.flatMap(({ name }, k) => {
        if (name === "Block") return { condition: expression(k - 1), body: body(k) };
        return name === "Body" ? { body: body(k) } : [];
      });
    const isShown = !/^\s*;/.test(this.text.slice(node.to, node.to + 80));
    switch (node.name) {
      case "Assignment":
        return {
          ...span,
          kind: "assignment",
          target: expression(0),
          value: expression(1),
          isShown,
        };
      case "Declaration":
        return this.declaration(node, depth);
      case "Objective": {
        const maximize = this.source(parts[0]).startsWith("max");
        return { ...span, kind: "objective", maximize, expression: expression(1) };
      }
      case "Bisect":
        return { ...span, kind: "bisect", name: this.source(parts[0]), range: expression(1) };
      case "For": {
        const counter = this.source(parts[0]);
        return { ...span, kind: "for", counter, values: expression(1), body: body(2) };
      }
      case "While":
        return { ...span, kind: "while", condition: expression(0), body: body(1) };
      case "If":
        return { ...span, kind: "if", branches: branches() };
      case "Switch":
        return { ...span, kind: "switch", subject: expression(0), branches: branches() };
      case "Try": {
        const after = node.getChild("catch")?.to;
        const rest = after === undefined ? "" : this.text.slice(after, after + 80);
        const caught = /^ +(\w+) *([\n;%]|$)/.exec(rest)?.[1];
        const rescue = parts.length > 1 ? body(1).slice(caught ? 1 : 0) : [];
        return { ...span, kind: "try", body: body(0), caught, rescue };
      }
      case "Jump":
        return { ...span, kind: "jump", jump: this.source(node) as Jump };
      case "Command":
        return { ...span, kind: "expression", expression: this.command(node, parts), isShown };
      default:
        return { ...span, kind: "expression", expression: expression(0), isShown };
    }
  }

  private command(node: SyntaxNode, [name, ...words]: SyntaxNode[]): Expression {
    const target: Expression = { ...this.span(name), kind: "name", name: this.source(name) };
    const operands = words.map((word): Expression => {
      const text = this.source(word).replace(/^(['"])(.*)\1$/, "$2");
      return { ...this.span(word), kind: "text", text };
    });
    return { ...this.span(node), kind: "parentheses", target, operands, isCommand: true };
  }

  private declaration(node: SyntaxNode, depth: number): Declaration {
    const [first, ...declared] = partsOf(node, depth);
    const word = this.source(first);
    const role = node.getChild("dual") ? "dual" : word[0] === "v" ? "variable" : "expression";
    const words = declared.map((item) => {
      const [name, sizes] = partsOf(item, depth);
      return {
        ...this.span(item),
        name: this.source(name),
        sizes: sizes ? this.list(sizes, depth) : [],
      };
    });
    const span = this.span(node);
    return { ...span, kind: "declaration", role, plural: word.endsWith("s"), words };
  }

  private list(node: SyntaxNode, depth: number): Expression[] {
    return partsOf(node, depth).map((part) => this.expression(part, depth + 1));
  }

  private expression(node: SyntaxNode, depth: number): Expression {
    const { from, to } = this.span(node);
    const parts = partsOf(node, depth);
    const part = (k: number) => this.expression(parts[k], depth + 1);
    switch (node.name) {
      case "Number": {
        const digits = this.source(node).replace(/d/i, "e");
        const imaginary = /[ij]$/.test(digits);
        return { from, to, kind: "number", value: parseFloat(digits), imaginary };
      }
      case "String": {
        const mark = this.text[node.from];
        const text = this.source(node)
          .slice(1, -1)
          .replaceAll(mark + mark, mark);
        return { from, to, kind: "text", text, isString: mark === '"' };
      }
      case "Handle":
        return { from, to, kind: "handle", name: this.source(parts[0]) };
      case "Name":
        return { from, to, kind: "name", name: this.source(node) };
      case "LastIndex":
        return { from, to, kind: "last" };
      case "All":
        return { from, to, kind: "all" };
      case "Ignored":
        return { from, to, kind: "ignored" };
      case "Parenthesized":
        return { from, to, kind: "group", inner: part(0) };
      case "Matrix":
      case "Cell": {
        const rows = parts.map((row) => this.list(row, depth));
        return { from, to, kind: node.name === "Cell" ? "cell" : "matrix", rows };
      }
      case "Call":
      case "CellIndex": {
        const kind = node.name === "Call" ? "parentheses" : "braces";
        return { from, to, kind, target: part(0), operands: this.list(parts[1], depth) };
      }
      case "Field": {
        const field: Expression =
          parts[1].name === "Name"
            ? { from, to, kind: "text", text: this.source(parts[1]) }
            : part(1);
        return { from, to, kind: "field", target: part(0), field };
      }
      case "Transpose":
        return { from, to, kind: "unary", operator: this.source(parts[1]), operand: part(0) };
      case "Unary":
        return { from, to, kind: "unary", operator: this.source(parts[0]), operand: part(1) };
      case "Range": {
        const [start, stop] = [part(0), part(1)];
        return start.kind === "range" && !start.step
          ? { from, to, kind: "range", start: start.start, step: start.stop, stop }
          : { from, to, kind: "range", start, stop };
      }
      case "Lambda": {
        const parameters = parts.slice(0, -1).map((name) => this.source(name));
        return { from, to, kind: "lambda", parameters, body: part(parts.length - 1) };
      }
      default: {
        const written = this.source(parts[1]);
        const [operator, at] = [SPELLINGS[written] ?? written, this.start + parts[1].from];
        return bindSign({ from, to, kind: "binary", operator, at, left: part(0), right: part(2) });
      }
    }
  }
}

function partsOf(node: SyntaxNode, depth: number): SyntaxNode[] {
  if (depth > MODEL_LIMITS.nesting) throw tooDeep(node.from);
  const parts: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    // A strict parse leaves an error node only where Lezer cut a tree short for its depth.
    if (child.type.isError) throw tooDeep(child.from);
    if (!DECORATION.test(child.name)) parts.push(child);
  }
  return parts;
}

const isPower = (operator: string) => operator.endsWith("^");
const isTranspose = (operator: string) => operator.endsWith("'");

/** A sign after `^` takes only the next operand: MATLAB reads `A^-1'` as `(A^-1)'`. */
function bindSign(power: Binary): Expression {
  const sign = power.right;
  if (!isPower(power.operator) || sign.kind !== "unary" || isTranspose(sign.operator)) return power;
  const raisedTo = (operand: Expression) => bindSign({ ...power, right: { ...sign, operand } });
  const { operand: rest } = sign;
  if (rest.kind === "unary" && isTranspose(rest.operator))
    return { ...rest, from: power.from, operand: raisedTo(rest.operand) };
  if (rest.kind === "binary" && isPower(rest.operator))
    return { ...rest, from: power.from, left: raisedTo(rest.left) };
  return power;
}
