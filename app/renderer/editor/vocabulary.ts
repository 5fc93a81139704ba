import {
  autocompletion,
  type Completion,
  type CompletionContext,
  ifNotIn,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import {
  Decoration,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
  type EditorView,
} from "@codemirror/view";
import { VOCABULARY } from "../../../src/script/syntax/vocabulary.generated.ts";

const NAME = /\p{L}[\p{L}\d_]*/gu;
const BUILT_IN: Completion[] = Object.entries(VOCABULARY).flatMap(([detail, words]) =>
  words.split(" ").map((label) => ({ label, detail })),
);
const KNOWN = new Set(BUILT_IN.map(({ label }) => label));

/** The language's names and the model's own, from the second letter on. */
function complete(context: CompletionContext) {
  const typed = context.matchBefore(/\p{L}[\p{L}\d_]*/u);
  if (!context.explicit && (typed?.text.length ?? 0) < 2) return null;
  const written = new Set(
    context.state
      .sliceDoc(0, 200_000)
      .replace(/[%#].*/g, "")
      .match(NAME),
  );
  const own = [...written].filter((name) => !KNOWN.has(name) && name !== typed?.text);
  const options = [...own.map((label) => ({ label, boost: 1 })), ...BUILT_IN];
  return {
    from: typed?.from ?? context.pos,
    options: options.filter(({ label }) => label.startsWith(typed?.text ?? "")),
  };
}

/** Nothing is chosen at first, so that Enter still ends a line. */
export const completion = autocompletion({
  override: [ifNotIn(["Comment", "BlockComment", "String", "Continuation"], complete)],
  selectOnOpen: false,
  icons: false,
});

const DIALECT_WORDS = new Set(
  [VOCABULARY.CVX, VOCABULARY.YALMIP, VOCABULARY["LMI Lab"]].join(" ").split(" "),
);
const mark = Decoration.mark({ class: "cm-dialect" });

const matcher = new MatchDecorator({
  regexp: NAME,
  decoration([word], { state }, at) {
    const isName = syntaxTree(state).resolveInner(at, 1).name === "Name";
    // Some of them, such as value, are also popular as names.
    const isAssigned = /^\s*=[^=]/.test(state.sliceDoc(at + word.length, at + word.length + 20));
    return isName && DIALECT_WORDS.has(word) && !isAssigned ? mark : null;
  },
});

/** To the grammar, the words of the dialects are names like any other. */
export const dialectWords = ViewPlugin.define(
  (view: EditorView) => ({
    marks: matcher.createDeco(view),
    update(change: ViewUpdate) {
      if (
        change.docChanged ||
        change.viewportChanged ||
        syntaxTree(change.state) !== syntaxTree(change.startState)
      )
        this.marks = matcher.createDeco(change.view);
    },
  }),
  { decorations: ({ marks }) => marks },
);
