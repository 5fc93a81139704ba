<!-- The comparison table, which is also the legend of every chart. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import {
    counted,
    duration,
    exponential,
    MISSING,
    objectiveText,
  } from "../../../src/report/content/numbers.ts";
  import { lineStyle } from "../../../src/report/content/run-identity.ts";
  import { RESULT_COLUMNS } from "../../../src/report/content/tables.ts";
  import { ask } from "../state/host.ts";
  import type { Run, Tab } from "../state/tab.svelte.ts";
  import Swatch from "../widgets/Swatch.svelte";
  import RunStatus from "./RunStatus.svelte";

  const { tab }: { tab: Tab } = $props();
  const showsOneRun = $derived(tab.view === "results" || tab.view === "model");
  const { isRunning } = $derived(tab);

  let now = $state(Date.now());
  $effect(() => {
    if (!isRunning) return;
    const clock = setInterval(() => (now = Date.now()), 200);
    return () => clearInterval(clock);
  });

  /** Without a result, the last row stands in. */
  function cellsOf({ result, iterations, isActive, startedAt }: Run): string[] {
    if (result) return RESULT_COLUMNS.map(([, cell], k) => cell(result, k));
    const last = iterations.at(-1);
    const elapsed =
      isActive && startedAt && `${(Math.max(0, now - startedAt) / 1000).toFixed(1)} s`;
    return [
      objectiveText(last?.objective),
      last ? String(iterations.length - 1) : MISSING,
      elapsed || duration(last?.seconds),
      exponential(last && Math.max(last.primalResidual, last.dualResidual, Math.abs(last.gap))),
      MISSING,
    ];
  }

  function inspect(run: Run) {
    tab.select(run);
    if (!showsOneRun) tab.view = "results";
  }

  const remove = (runs: { id: string }[]) => ask("remove", { runIds: runs.map(({ id }) => id) });
</script>

<section aria-label="Runs" aria-busy={tab.isTiming}>
  <table>
    <thead>
      <tr>
        <th>Run</th>
        <th>Status</th>
        {#each RESULT_COLUMNS as [title] (title)}<th class="number">{title}</th>{/each}
        <th class="last">
          <button class="quiet" aria-label="Clear all runs" onclick={() => remove(tab.runStates)}>
            Clear
          </button>
        </th>
      </tr>
    </thead>
    <tbody>
      {#each tab.runs as run (run.id)}
        {@const isSelected = showsOneRun && run.id === tab.selected?.id}
        <tr class:selected={isSelected}>
          <th scope="row">
            <span class="row">
              <input
                type="checkbox"
                aria-label="Show {run.label}"
                checked={!tab.hidden.has(run.id)}
                onchange={() => tab.hidden.delete(run.id) || tab.hidden.add(run.id)}
              />
              <button
                class="name"
                aria-current={isSelected}
                title="Show this run's results"
                onclick={() => inspect(run)}
              >
                <Swatch {...lineStyle(run.style)} />{run.label}
              </button>
            </span>
          </th>
          {#if run.failure && !run.cancelled}
            <td colspan={1 + RESULT_COLUMNS.length}><RunStatus {run} /></td>
          {:else}
            <td><RunStatus {run} /></td>
            {#each cellsOf(run) as cell, k (k)}<td
                class="number"
                class:muted={!run.result || run.awaitsRepeats}
              >
                {cell}
              </td>{/each}
          {/if}
          <td class="last">
            <button class="icon" aria-label="Remove {run.label}" onclick={() => remove([run])}>
              <X />
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if tab.shelved.length}
    <p class="muted">
      Kept aside: {counted(tab.shelved.length, "run")} of an earlier text or earlier data. Restore that
      to see them.
    </p>
  {/if}
</section>

<style>
  section {
    flex: none;
    max-height: 25vh;
    padding: 0 6px 2px;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  th,
  td {
    height: 29px;
    padding-block: 0;
  }
  p {
    padding: 4px 8px;
    font-size: 11.5px;
  }
  .last {
    width: 1%;
    padding: 0;
    text-align: right;
  }
  .selected {
    background: var(--accent-wash);
  }
  .name {
    flex: 0 1 auto;
    gap: 8px;
    height: auto;
    min-height: 24px;
    padding: 0 5px;
    border: 0;
    background: none;
    font-weight: 550;
    text-align: left;
    white-space: normal;
  }
</style>
