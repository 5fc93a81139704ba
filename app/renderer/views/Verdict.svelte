<script lang="ts">
  import { lineStyle } from "../../../src/report/content/run-identity.ts";
  import RunStatus from "../runs/RunStatus.svelte";
  import type { Run } from "../state/tab.svelte.ts";
  import Swatch from "../widgets/Swatch.svelte";

  const { run }: { run: Run } = $props();
</script>

<div class="row">
  <Swatch {...lineStyle(run.style)} />
  <h2>{run.label}</h2>
  <RunStatus {run} full />
</div>
{#if run.result}
  <p class="verdict">{run.result.verdict}</p>
  {#each run.result.warnings as warning, k (k)}<p class="warning">{warning}</p>{/each}
{:else if run.cancelled && !run.isActive}
  <p class="verdict">The run was given up, so it has its charts but no result.</p>
{/if}
{#if run.output}<pre aria-label="Output so far">{run.output}</pre>{/if}

<style>
  .row {
    flex-wrap: wrap;
    gap: 2px 10px;
  }
  pre {
    white-space: pre-wrap;
  }
  .verdict {
    font-size: 14.5px;
  }
</style>
