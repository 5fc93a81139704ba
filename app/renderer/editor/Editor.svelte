<script lang="ts">
  import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
  import { EditorState } from "@codemirror/state";
  import { EditorView } from "@codemirror/view";
  import { onMount } from "svelte";
  import type { Place } from "../../../src/problem/input-error.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import { EXTENSIONS } from "./extensions.ts";
  import { faultOf } from "./fault.ts";
  import { showFindings } from "./margins.ts";

  const { tab }: { tab: Tab } = $props();
  let parent: HTMLElement;
  let view = $state.raw<EditorView>();

  onMount(() => {
    const owner = tab;
    const made = new EditorView({
      parent,
      state:
        owner.editorState ??
        EditorState.create({ doc: owner.file.model?.text, extensions: EXTENSIONS }),
      dispatchTransactions(transactions, self) {
        self.update(transactions);
        owner.editorState = self.state;
        if (transactions.some((each) => each.docChanged)) owner.edit(self.state.doc.toString());
      },
    });
    view = made;
    return () => made.destroy();
  });

  // A verdict on an older text would point at the wrong place, so only the current one is shown.
  $effect(() => {
    const { reading, model, name, outdated } = tab.file;
    const fault = faultOf(tab);
    const findings = (!outdated && tab.selected?.result) || {};
    if (!view || reading || model?.text !== view.state.doc.toString()) return;
    const marks =
      fault?.place && fault.file === name ? [mark(view.state, fault.place, fault.reason)] : [];
    view.dispatch(setDiagnostics(view.state, marks), { effects: showFindings.of(findings) });
  });

  function offsetOf({ doc }: EditorState, place: Place): number {
    const line = doc.line(Math.min(place.line, doc.lines));
    return Math.min(line.from + place.column - 1, line.to);
  }

  function mark(state: EditorState, place: Place, message: string): Diagnostic {
    const from = offsetOf(state, place);
    const [word] = /^\w+|^.?/.exec(state.sliceDoc(from, from + 80))!;
    return { from, to: from + word.length, severity: "error", message };
  }

  export function goTo(place: Place) {
    view?.dispatch({ selection: { anchor: offsetOf(view.state, place) }, scrollIntoView: true });
    view?.focus();
  }
</script>

<div bind:this={parent}></div>

<style>
  div {
    flex: 1;
    min-height: 0;
  }
</style>
