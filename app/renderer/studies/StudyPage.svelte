<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import Save from "@lucide/svelte/icons/save";
  import { count, counted } from "../../../src/report/content/numbers.ts";
  import { SLOWNESS } from "../../../src/report/content/slowness.ts";
  import { runCount } from "../../../src/report/study/record.ts";
  import { legendOf, summaryTable } from "../../../src/report/study/tables.ts";
  import { keysOf, perform } from "../state/keyboard.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import Placeholder from "../widgets/Placeholder.svelte";
  import TabList from "../widgets/TabList.svelte";
  import RunList from "./RunList.svelte";
  import StudyCharts from "./StudyCharts.svelte";
  import StudyForm from "./StudyForm.svelte";

  const VIEWS = [
    ["medians", "Medians"],
    ["convergence", "Convergence"],
    ["map", "Heat map"],
    ["profile", "Profile"],
    ["summary", "Summary"],
    ["runs", "Runs"],
  ] as const;

  const { tab }: { tab: StudyTab } = $props();
  const { layout, briefs, state: own } = $derived(tab);
  const total = $derived(layout ? runCount(layout) : 0);
  const failed = $derived(briefs.filter(({ status }) => status === "error").length);
  const hasFamily = $derived(layout?.problems.some(({ recipe }) => recipe));
  const [view, viewName] = $derived(
    VIEWS.find(([name]) => name === tab.look.view) ?? VIEWS[hasFamily ? 0 : VIEWS.length - 1],
  );
  const slow = $derived(new Set(briefs.flatMap(({ slowness }) => slowness ?? [])));
</script>

<main>
  {#if !own.isReport}<StudyForm {tab} isComplete={total > 0 && briefs.length === total} />{/if}
  <div class="work">
    <div class="row head">
      <h1 class="clipped">{tab.study.title ?? own.name}</h1>
      {#if own.isRunning}<progress aria-label="Progress" max={total} value={briefs.length}
        ></progress>{/if}
      <span class="muted" role="status">
        {count(briefs.length)} of {counted(total, "run")} done{failed > 0
          ? `, ${count(failed)} with an error`
          : ""}
      </span>
      <span class="push"></span>
      {#if !own.isReport}
        <button title="Save the study's file ({keysOf('save')})" onclick={() => perform("save")}>
          <Save />Save
        </button>
      {/if}
      <button
        title="Export a report ({keysOf('export')})"
        disabled={briefs.length === 0}
        onclick={() => perform("export")}
      >
        <Download />Export
      </button>
    </div>
    <div class="views">
      <TabList
        label="Views"
        options={[...VIEWS]}
        bind:value={() => view, (chosen) => tab.see({ view: chosen })}
      />
    </div>
    <div class="stack view" role="tabpanel" aria-label={viewName} tabindex="0">
      {#if own.warning}<p class="warning">{own.warning}</p>{/if}
      {#if own.fault && briefs.length > 0}
        <p class="warning">These runs are of the study as it was before the mistake.</p>
      {/if}
      {#if !layout || briefs.length === 0}
        <Placeholder title={own.isRunning ? "Running" : "No runs yet"} busy={own.isRunning}>
          {own.isRunning
            ? "The charts fill as runs end."
            : `Set the study up on the left, then press ${keysOf("run")}.`}
        </Placeholder>
      {:else if view === "runs"}
        <RunList {tab} {layout} />
      {:else if view === "summary"}
        <section class="card stack summary">
          <DataTable table={summaryTable(layout, briefs)} label="Summary of the runs" />
          <p class="muted">{legendOf(layout, briefs)}</p>
          {#each slow as reason (reason)}
            <p>
              {counted(briefs.filter(({ slowness }) => slowness === reason).length, "run")} that the theorem
              covers showed no superlinear rate.
              {SLOWNESS[reason]}
            </p>
          {/each}
        </section>
      {:else}
        <StudyCharts {tab} {layout} kind={view} />
      {/if}
    </div>
  </div>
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
  .head {
    padding: 8px 12px 0;
  }
  h1 {
    font-size: 15px;
    font-weight: 600;
  }
  [role="status"] {
    flex: none;
    font-variant-numeric: tabular-nums;
  }
  progress {
    width: 110px;
    min-width: 30px;
    accent-color: var(--accent);
  }
  .views {
    padding: 0 6px;
    border-bottom: 1px solid var(--line);
  }
  .view {
    flex: 1;
    min-height: 0;
    padding: 10px 12px 12px;
    overflow: auto;
    outline-offset: -2px;
  }
  .summary {
    flex: none;
  }
</style>
