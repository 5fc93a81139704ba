<!-- The ticked runs' results, a column each. -->
<script lang="ts">
  import { conclusionOf } from "../../../src/report/content/conclusion.ts";
  import { lineStyle } from "../../../src/report/content/run-identity.ts";
  import { errorAspects, outcomeAspects } from "../../../src/report/content/side-by-side.ts";
  import { phaseBars } from "../../../src/report/figures/phase-bars.ts";
  import { finished, type Tab } from "../state/tab.svelte.ts";
  import StackedBars from "../widgets/StackedBars.svelte";
  import Swatch from "../widgets/Swatch.svelte";

  const { tab }: { tab: Tab } = $props();
  const runs = $derived(finished(tab.shown));
  const bars = $derived(phaseBars(runs));
  const groups = $derived([
    ["", outcomeAspects(runs)],
    ["The six DIMACS errors", errorAspects(runs)],
  ] as const);
</script>

{#if runs.length}
  <section class="card stack" aria-label="Comparison">
    {#if runs.length > 1}
      <p class="conclusion" class:muted={tab.isTiming}>
        {tab.isTiming ? "The runs are still being timed." : conclusionOf(runs)}
      </p>
    {/if}
    {#if bars}<StackedBars {bars} />{/if}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="scrolls" role="group" aria-label="Results side by side" tabindex="0">
      <table>
        <thead>
          <tr>
            <td></td>
            {#each runs as { label, style } (style)}
              <th class="number"><Swatch {...lineStyle(style)} /> {label}</th>
            {/each}
          </tr>
        </thead>
        {#each groups as [title, aspects] (title)}
          <tbody>
            {#if title && aspects.length}
              <tr><th scope="rowgroup" colspan={1 + runs.length}>{title}</th></tr>
            {/if}
            {#each aspects as { name, cells, differs, wins } (name)}
              <tr class:differs>
                <th scope="row" class="muted">
                  {name}{#if differs}<span class="unseen">, which differs</span>{/if}
                </th>
                {#each cells as cell, k (k)}
                  <td class="number" class:best={wins[k]}>
                    {cell}{#if wins[k]}<span class="unseen">, the best</span>{/if}
                  </td>
                {/each}
              </tr>
            {/each}
          </tbody>
        {/each}
      </table>
    </div>
    {#if runs.length > 1}<p class="muted key">Shaded rows differ, and the best is in bold.</p>{/if}
  </section>
{/if}

<style>
  section {
    flex: none;
  }
  .conclusion {
    font-size: 14.5px;
  }
  .scrolls {
    position: relative;
    overflow-x: auto;
  }
  thead th {
    color: var(--ink);
    font-size: 12.5px;
    white-space: normal;
  }
  th[scope="row"] {
    white-space: nowrap;
  }
  th[scope="rowgroup"] {
    padding-top: 12px;
    font-weight: 600;
  }
  .differs {
    background: var(--accent-wash);
  }
  .best {
    color: var(--good);
    font-weight: 650;
  }
  .key {
    font-size: 11.5px;
  }
</style>
