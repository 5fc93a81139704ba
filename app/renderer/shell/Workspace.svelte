<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import { VIEW_LABELS } from "../commands.ts";
  import RunTable from "../runs/RunTable.svelte";
  import SetupPanel from "../setup/SetupPanel.svelte";
  import { keysOf, perform } from "../state/keyboard.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import ChartsView from "../views/ChartsView.svelte";
  import FaultView from "../views/FaultView.svelte";
  import ModelView from "../views/ModelView.svelte";
  import PathView from "../views/PathView.svelte";
  import ProblemView from "../views/ProblemView.svelte";
  import ResultsView from "../views/ResultsView.svelte";
  import Placeholder from "../widgets/Placeholder.svelte";
  import TabList from "../widgets/TabList.svelte";

  const { tab }: { tab: Tab } = $props();
  const { file, view } = $derived(tab);
</script>

<main>
  <h1 class="unseen">{file.name}</h1>
  {#if file.fault && !file.model}
    <FaultView {tab} fault={file.fault} />
  {:else if !file.problem && !file.model}
    <Placeholder busy title="Reading {file.name}" />
  {:else}
    {#if !file.isReport}<SetupPanel {tab} />{/if}
    <div class="work">
      <div class="row views">
        <TabList
          label="Views"
          options={tab.views.map((name) => [name, VIEW_LABELS[name]] as const)}
          bind:value={tab.view}
        />
        <button
          class="push"
          title="Export a report ({keysOf('export')})"
          disabled={!tab.shown.some((run) => run.result)}
          onclick={() => perform("export")}
        >
          <Download />Export
        </button>
      </div>
      <!-- It scrolls, which the keyboard must be able to do. -->
      <div class="view" role="tabpanel" aria-label={VIEW_LABELS[view]} tabindex="0">
        {#if file.outdated && tab.runs.length && view !== "model" && view !== "problem"}
          <p class="warning">The model or its data have changed since these runs.</p>
        {/if}
        {#if view === "model"}
          {#key tab.replacements}<ModelView {tab} />{/key}
        {:else if view === "problem"}
          <ProblemView {tab} />
        {:else if tab.runs.length === 0}
          <Placeholder title="No runs yet">
            Tick some directions on the left, then press {keysOf("run")}.
          </Placeholder>
        {:else if view === "results"}
          <ResultsView {tab} />
        {:else if tab.shown.length === 0}
          <Placeholder title="All runs are hidden">Tick one in the table below.</Placeholder>
        {:else if view === "path"}
          <PathView {tab} />
        {:else}
          <ChartsView {tab} {view} />
        {/if}
      </div>
      {#if tab.runStates.length}<RunTable {tab} />{/if}
    </div>
  {/if}
</main>

<style>
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .work {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  .views {
    flex: none;
    flex-wrap: wrap;
    row-gap: 0;
    padding: 0 12px 0 6px;
    border-bottom: 1px solid var(--line);
  }
  .view {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 10px;
    min-height: 0;
    padding: 10px 12px 12px;
    overflow: auto;
    outline-offset: -2px;
  }
  @media (width < 1000px) {
    .views :global([role="tab"]) {
      padding-inline: 5px;
      font-size: 12px;
    }
  }
</style>
