<script lang="ts">
  import Paperclip from "@lucide/svelte/icons/paperclip";
  import Save from "@lucide/svelte/icons/save";
  import { counted } from "../../../src/report/content/numbers.ts";
  import Editor from "../editor/Editor.svelte";
  import { faultOf } from "../editor/fault.ts";
  import { openFiles, sentence } from "../state/host.ts";
  import { keysOf } from "../state/keyboard.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Findings from "./Findings.svelte";
  import Verdict from "./Verdict.svelte";

  const { tab }: { tab: Tab } = $props();
  const { problem, model, outdated, name } = $derived(tab.file);
  const fault = $derived(faultOf(tab));
  const run = $derived(tab.selected);
  let editor = $state<Editor>();
</script>

<div class="split">
  <section class="card source" aria-label="Source">
    <div class="row bar">
      <span class="muted clipped">
        {model?.dataFiles.length
          ? `Data: ${model.dataFiles.join(", ")}`
          : model?.unsaved
            ? "Edited"
            : ""}
      </span>
      <button
        class="quiet push"
        title="Files for load and readmatrix, and function files"
        onclick={() => openFiles(undefined, { fileId: tab.id, role: "data" })}
      >
        <Paperclip />Add data files
      </button>
      <button class="quiet" title={keysOf("save")} onclick={() => tab.save()}><Save />Save</button>
    </div>
    <Editor {tab} bind:this={editor} />
    <div class="status" role="status">
      {#if model?.draftFailure}<p class="warning">
          Save soon: edits cannot be backed up ({model.draftFailure}).
        </p>{/if}
      {#if fault}
        {@const isHere = fault.place && fault.file === name}
        <p class="error">
          {#if isHere}
            <button class="place" onclick={() => editor?.goTo(fault.place!)}>
              Line {fault.place!.line}
            </button>: {fault.reason}
          {:else}
            {fault.file && fault.file !== name
              ? `${fault.file}${fault.place ? `, line ${fault.place.line}` : ""}: ${fault.reason}`
              : sentence(fault.reason)}
          {/if}
        </p>
      {:else if problem}
        <p class="muted fine">
          No mistakes. {counted(problem.constraints, "unknown")}, in matrices of order {problem.order}
          together.
        </p>
      {:else}
        <p class="muted fine">Checking…</p>
      {/if}
    </div>
  </section>

  <!-- It scrolls, which the keyboard must be able to do. -->
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <section class="card stack answer" aria-label="Answer" tabindex="0">
    {#if run}
      {#if outdated}<p class="warning">
          This answers an earlier text or earlier data. {keysOf("run")} runs the model as it is now.
        </p>{/if}
      <Verdict {run} />
      {#if run.result}<Findings result={run.result} style={run.style} />{/if}
    {:else}
      <Placeholder title="No answer yet">Press {keysOf("run")} to solve the model.</Placeholder>
    {/if}
  </section>
</div>

<style>
  .split {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 11fr 8fr;
    gap: 10px;
    min-height: 0;
  }
  .source {
    display: flex;
    flex-direction: column;
    padding: 0;
    overflow: hidden;
  }
  .bar {
    gap: 2px;
    padding: 4px 6px 4px 12px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }
  .status {
    border-top: 1px solid var(--line);
  }
  .status p {
    border-radius: 0;
  }
  .fine {
    padding: 7px 12px;
    font-size: 12px;
  }
  .place {
    height: auto;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 600;
    text-decoration: underline;
  }
  .answer {
    overflow: auto;
  }
</style>
