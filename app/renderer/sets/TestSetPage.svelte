<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import { counted } from "../../../src/report/content/numbers.ts";
  import { performanceProfile, profileFigure, profileTable } from "../../../src/report/profile.ts";
  import Chart from "../charts/Chart.svelte";
  import { ChartLink } from "../charts/link.svelte.ts";
  import SetupPanel from "../setup/SetupPanel.svelte";
  import { keysOf, perform } from "../state/keyboard.ts";
  import { finished } from "../state/tab.svelte.ts";
  import type { TestSet } from "../state/test-set.svelte.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import SetTable from "./SetTable.svelte";

  const { set }: { set: TestSet } = $props();
  const link = new ChartLink();
  const tabs = $derived(set.tabs);
  const directions = $derived(set.state.runs.map((run) => run.direction));
  const done = $derived(
    tabs.filter((tab) => tab.file.fault || (tab.runs.some((run) => run.isOfSet) && !tab.isTiming)),
  );
  const profile = $derived(
    performanceProfile(
      done.map((tab) => finished(tab.runs.filter((run) => run.isOfSet))),
      directions,
    ),
  );
</script>

<main>
  <SetupPanel tab={set} />
  <div class="stack work">
    <div class="row">
      <h1 class="clipped">{set.state.name}</h1>
      <span class="muted" role="status">
        {done.length} of {counted(tabs.length, "problem")} done
      </span>
      <button
        class="push"
        title="Export a summary ({keysOf('export')})"
        disabled={done.length === 0}
        onclick={() => perform("export")}
      >
        <Download />Export
      </button>
    </div>
    <SetTable {set} {tabs} {directions} />
    {#if directions.length > 1 && profile[0].ratios.length > 0}
      <div class="profile">
        <Chart figure={profileFigure(profile)} {link} standsAlone />
        <div class="card stack">
          <h2>Share of {counted(profile[0].ratios.length, "problem")}</h2>
          <DataTable table={profileTable(profile)} label="Shares of the problems" />
        </div>
      </div>
    {/if}
  </div>
</main>

<style>
  main {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .work {
    flex: 1;
    padding: 10px 12px 12px;
  }
  h1 {
    font-size: 15px;
    font-weight: 600;
  }
  h2 {
    font-size: 13px;
  }
  .profile {
    display: grid;
    flex: none;
    grid-template-columns: minmax(240px, 1fr) minmax(0, max-content);
    gap: 10px;
    height: 250px;
  }
  @media (width < 1000px) {
    .profile {
      grid-template-columns: minmax(200px, 1fr) minmax(0, max-content);
    }
    .profile > .card {
      padding-inline: 6px;
    }
  }
</style>
