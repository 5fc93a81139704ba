import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  LRLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { parser } from "../../../src/script/syntax/parser.ts";
import { marginNotes } from "./margins.ts";
import { completion, dialectWords } from "./vocabulary.ts";

const language = LRLanguage.define({ parser, languageData: { commentTokens: { line: "%" } } });

// The colours are the page's variables, so the editor follows the theme by itself.
const highlighting = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--violet)", fontWeight: "600" },
  { tag: tags.comment, color: "var(--muted)" },
  { tag: tags.number, color: "var(--good)" },
  { tag: tags.string, color: "var(--caution)" },
  { tag: [tags.atom, tags.function(tags.variableName)], color: "var(--accent)" },
  { tag: tags.compareOperator, color: "var(--bad)", fontWeight: "700" },
  { tag: tags.definition(tags.variableName), fontWeight: "700" },
]);

const panel = { background: "var(--surface)", color: "var(--ink)", borderColor: "var(--line)" };
const theme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "12.5px/1.65 var(--mono)" },
  ".cm-content": { padding: "8px 0", caretColor: "var(--ink)" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "0" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "32px" },
  ".cm-activeLine": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "#8881" },
  ".cm-panels, .cm-tooltip, .cm-textfield, .cm-button": panel,
  ".cm-tooltip": { maxWidth: "460px" },
  ".cm-dialect, .cm-dialect span": { color: "var(--violet)", fontWeight: "600" },
  ".cm-tooltip-autocomplete > ul": { font: "12.5px/1.5 var(--mono)" },
  ".cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--accent-wash)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": {
    float: "right",
    color: "var(--muted)",
    font: "11px/1.7 Inter, sans-serif",
  },
  ".cm-margin": {
    marginLeft: "18px",
    color: "var(--muted)",
    font: "11px Inter, sans-serif",
    whiteSpace: "nowrap",
  },
  ".cm-margin.cm-conflict": { color: "var(--bad)" },
});

/** Tab is left to move the focus, so that the keyboard is never trapped. */
export const EXTENSIONS = [
  ...[language, syntaxHighlighting(highlighting), dialectWords, completion, theme, marginNotes],
  ...[
    lineNumbers(),
    lintGutter(),
    highlightActiveLine(),
    highlightSpecialChars(),
    bracketMatching(),
  ],
  ...[
    history(),
    search({ top: true }),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  ],
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": "Model text", tabindex: "0" }),
];
