import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Result } from "../../../src/problem/result.ts";
import { significant } from "../../../src/report/content/numbers.ts";

class Note extends WidgetType {
  constructor(
    private readonly text: string,
    private readonly className = "cm-margin",
  ) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("span"), {
      textContent: this.text,
      className: this.className,
    });
  }
}

export const showFindings = StateEffect.define<Partial<Result>>();

/** Beside each constraint, its margin or its part in a conflict, until the text changes. */
export const marginNotes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(notes, { effects, docChanged, newDoc }) {
    const effect = effects.find((each) => each.is(showFindings));
    if (effect) return notesOf(effect.value, newDoc);
    return docChanged ? Decoration.none : notes;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function notesOf({ constraints = [], conflicts = [], solves = [] }: Partial<Result>, text: Text) {
  const least = new Map<number, number>();
  for (const { line, margin } of constraints)
    if (margin !== null) least.set(line, Math.min(margin, least.get(line) ?? Infinity));
  const notes = new Map(
    [...least].map(([line, margin]) => [line, new Note(`margin ${significant(margin, 3)}`)]),
  );
  // What the last solve says of a line comes before an earlier solve's conflict there.
  for (const [k, solve] of [...solves.entries()].reverse())
    for (const { line } of solve.conflicts ?? [])
      if (!notes.has(line))
        notes.set(line, new Note(`in conflict in solve ${k + 1}`, "cm-margin cm-conflict"));
  for (const { line } of conflicts)
    notes.set(line, new Note("in conflict", "cm-margin cm-conflict"));
  const placed = [...notes]
    .filter(([line]) => line >= 1 && line <= text.lines)
    .map(([line, widget]) => Decoration.widget({ widget, side: 1 }).range(text.line(line).to));
  return Decoration.set(placed, true);
}
