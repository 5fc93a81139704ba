<!-- Chooses which of a script's solves the charts show. -->
<script lang="ts">
  import { significant } from "../../../src/report/content/numbers.ts";
  import { STATUS_NAMES } from "../../../src/report/content/words.ts";
  import type { Tab } from "../state/tab.svelte.ts";

  const { tab }: { tab: Tab } = $props();
  const solves = $derived(tab.selected?.result?.solves ?? []);

  function choose(index: number) {
    tab.link.reset();
    tab.solve = index === solves.length - 1 ? undefined : index;
  }
</script>

{#if solves.length > 1}
  <select
    aria-label="Solve"
    value={tab.solve ?? solves.length - 1}
    onchange={({ currentTarget }) => choose(Number(currentTarget.value))}
  >
    {#each solves as { line, status, objective, iterations }, k (k)}
      {#if iterations || k === solves.length - 1}
        <option value={k}>
          Solve {k + 1} of {solves.length}, line {line}: {objective === null
            ? STATUS_NAMES[status]
            : significant(objective, 6)}
        </option>
      {/if}
    {/each}
  </select>
{/if}

<style>
  select {
    flex: none;
    width: auto;
    max-width: 260px;
  }
</style>
