<script lang="ts">
  import { count } from "../../../src/report/content/numbers.ts";
  import { isAnswered } from "../../../src/report/study/briefs.ts";
  import type { Layout } from "../../../src/report/study/record.ts";
  import { runColumns } from "../../../src/report/study/tables.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";

  const { tab, layout }: { tab: StudyTab; layout: Layout } = $props();
  const PAGE = 100;
  let shown = $state(PAGE);
  const columns = $derived(runColumns(layout));
  const order = $derived(tab.look.order);

  const { compare } = new Intl.Collator("en", { numeric: true });
  /** Rows without a value come last, in either order. */
  const sorted = $derived.by(() => {
    const column = order && columns[order.column];
    if (!order || !column) return tab.briefs;
    const sign = order.isDescending ? -1 : 1;
    return tab.briefs
      .map((brief) => ({ brief, key: column.key(brief) ?? undefined }))
      .sort(({ key: a }, { key: b }) => {
        if (a === undefined || b === undefined)
          return Number(a === undefined) - Number(b === undefined);
        return sign * (typeof a === "string" ? compare(a, String(b)) : a - Number(b));
      })
      .map(({ brief }) => brief);
  });

  const sortBy = (column: number) =>
    tab.see({ order: { column, isDescending: order?.column === column && !order.isDescending } });
</script>

<!-- It scrolls, which the keyboard must be able to do. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="card" aria-label="Runs of the study" tabindex="0">
  <table>
    <thead>
      <tr>
        {#each columns as { title, numeric }, k (k)}
          {@const way =
            order?.column === k ? (order.isDescending ? "descending" : "ascending") : undefined}
          <th class:number={numeric} aria-sort={way}>
            <button onclick={() => sortBy(k)}>
              {title}{way && (way === "ascending" ? " ↑" : " ↓")}
            </button>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each sorted.slice(0, shown) as brief (brief.index)}
        <tr>
          <th scope="row">
            <button
              class="name"
              title="Open this run"
              onclick={() => workbench.openRun(tab, brief.index)}
            >
              <span class="clipped">{columns[0].text(brief)}</span>
            </button>
          </th>
          {#each columns.slice(1) as { title, numeric, text }, k (k)}
            {#if title === "Status" && brief.status === "error"}
              <td class="bad" colspan={columns.length - 1 - k}>{brief.message}</td>
            {:else if title === "Status"}
              <td class:caution={brief.message || !isAnswered(brief)} title={brief.message}>
                {text(brief)}
              </td>
            {:else if brief.status !== "error" || !numeric}
              <td class:number={numeric}>{text(brief)}</td>
            {/if}
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if sorted.length > shown}
    <button class="quiet more" onclick={() => (shown *= 3)}>
      Show more of the {count(sorted.length)} runs
    </button>
  {/if}
</section>

<style>
  section {
    padding: 0 8px;
    overflow: auto;
  }
  th button,
  th button:hover:enabled {
    height: 24px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: inherit;
  }
  th button:hover {
    text-decoration: underline;
  }
  .name {
    max-width: min(280px, 22vw);
    color: var(--accent);
  }
  tbody :is(th, td) {
    padding-block: 2px;
  }
  .bad {
    color: var(--bad);
  }
  .caution {
    color: var(--caution);
  }
  .more {
    margin: 6px 0;
  }
</style>
