<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import { isDefinite } from "../../../src/problem/result.ts";
  import { STATUS_NAMES } from "../../../src/report/content/words.ts";
  import { sentence } from "../state/host.ts";
  import type { Run } from "../state/tab.svelte.ts";
  import Spinner from "../widgets/Spinner.svelte";

  const { run, full }: { run: Run; full?: boolean } = $props();
  const { result } = $derived(run);
  const doing = $derived(run.activity ?? "Iterating");
</script>

<span class="row">
  {#if run.cancelled && run.isActive}
    <Spinner /><span class="muted">Stopping. Cancel again to give up its iterate.</span>
  {:else if run.cancelled}
    <span class="muted">Cancelled</span>
  {:else if result && !run.failure}
    <span class={isDefinite(result.status) ? "good" : "caution"} title={result.verdict}>
      {STATUS_NAMES[result.status]}
    </span>
    {#if result.warnings.length}
      <span
        class="row caution"
        role="img"
        aria-label="with a warning"
        title={result.warnings.join("\n")}
      >
        <TriangleAlert />
      </span>
    {/if}
  {:else if run.failure}
    <span class="bad">Failed. {sentence(run.failure)}</span>
  {:else if run.phase === "queued"}
    <span class="muted">Waiting</span>
  {:else}
    <Spinner /><span
      class={full ? "" : "clipped activity"}
      title="{doing}, in {run.pid ? `process ${run.pid}` : 'the program that is watched'}"
    >
      {doing}
    </span>
  {/if}
</span>

<style>
  .row {
    gap: 6px;
  }
  .good,
  .caution {
    font-weight: 550;
    white-space: nowrap;
  }
  .good {
    color: var(--good);
  }
  .caution {
    color: var(--caution);
  }
  .bad {
    color: var(--bad);
  }
  .activity {
    max-width: 20vw;
  }
</style>
