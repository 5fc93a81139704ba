<script lang="ts">
  import type { Direction } from "../../../src/problem/options.ts";
  import { DIRECTIONS } from "../../../src/problem/options.ts";
  import { isDefinite } from "../../../src/problem/result.ts";
  import { iterationsOf, standings } from "../../../src/report/content/conclusion.ts";
  import { count, duration, objectiveText } from "../../../src/report/content/numbers.ts";
  import { lineStyle } from "../../../src/report/content/run-identity.ts";
  import { iterationCount, timeText } from "../../../src/report/content/tables.ts";
  import { DIRECTION_NAMES, STATUS_NAMES } from "../../../src/report/content/words.ts";
  import RunStatus from "../runs/RunStatus.svelte";
  import { sentence } from "../state/host.ts";
  import { finished, type Tab } from "../state/tab.svelte.ts";
  import type { TestSet } from "../state/test-set.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Swatch from "../widgets/Swatch.svelte";

  const { set, tabs, directions }: { set: TestSet; tabs: Tab[]; directions: Direction[] } =
    $props();

  const runOf = (tab: Tab, direction: Direction) =>
    tab.runs.find((run) => run.isOfSet && run.options.direction === direction);
  const answerOf = (tab: Tab) =>
    finished(tab.runs.filter((run) => run.isOfSet)).find(({ status }) => isDefinite(status));

  type Column = [title: string, key: (tab: Tab) => string | number | null | undefined, of?: string];
  const columns: Column[] = $derived([
    ["Problem", (tab) => tab.file.name],
    ["m", (tab) => tab.file.problem?.constraints],
    ["n", (tab) => tab.file.problem?.order],
    ["Answer", (tab) => answerOf(tab)?.objective],
    ...directions.flatMap((direction): Column[] => {
      const resultOf = (tab: Tab) => runOf(tab, direction)?.result;
      const name = DIRECTION_NAMES[direction];
      return [
        ["Iterations", (tab) => resultOf(tab) && iterationsOf(resultOf(tab)!), name],
        ["Time", (tab) => resultOf(tab)?.seconds, name],
      ];
    }),
  ]);

  const { compare } = new Intl.Collator("en", { numeric: true });
  /** Rows without a value come last, in either order. */
  const sorted = $derived.by(() => {
    const [, key] = columns[set.order.column] ?? columns[0];
    const sign = set.order.isDescending ? -1 : 1;
    return tabs.toSorted((first, second) => {
      const [a, b] = [key(first) ?? undefined, key(second) ?? undefined];
      if (a === undefined || b === undefined)
        return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === "string" ? compare(a, String(b)) : a - Number(b));
    });
  });

  function sortBy(column: number) {
    set.order = { column, isDescending: set.order.column === column && !set.order.isDescending };
  }

  function isBest(tab: Tab, direction: Direction, contest: "iterations" | "time"): boolean {
    const { winners, next } = standings(finished(tab.runs.filter((run) => run.isOfSet)), contest);
    return (
      !tab.isTiming && next !== undefined && winners.some((run) => run.direction === direction)
    );
  }
</script>

<!-- It scrolls, which the keyboard must be able to do. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="card" aria-label="Problems" tabindex="0">
  <table>
    <thead>
      <tr>
        <td colspan="4"></td>
        {#each directions as direction (direction)}
          <th colspan="2" scope="colgroup" class="number">
            <Swatch {...lineStyle(DIRECTIONS.indexOf(direction))} />
            {DIRECTION_NAMES[direction]}
          </th>
        {/each}
      </tr>
      <tr>
        {#each columns as [title, , of], k (k)}
          {@const isSorted = set.order.column === k}
          <th
            class:number={k > 0}
            aria-sort={isSorted ? (set.order.isDescending ? "descending" : "ascending") : undefined}
          >
            <button aria-label={of && `${title} of ${of}`} onclick={() => sortBy(k)}>
              {title}{isSorted ? (set.order.isDescending ? " ↓" : " ↑") : ""}
            </button>
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each sorted as tab (tab.id)}
        {@const { name, problem, fault } = tab.file}
        {@const answer = answerOf(tab)}
        <tr>
          <th scope="row">
            <button class="name" title="Show its charts" onclick={() => workbench.show(tab)}>
              <span class="clipped">{name}</span>
            </button>
          </th>
          {#if fault}
            <td class="bad" colspan={columns.length - 1}>{sentence(fault.reason)}</td>
          {:else}
            <td class="number">{problem && count(problem.constraints)}</td>
            <td class="number">{problem && count(problem.order)}</td>
            <td class="number">
              {#if answer}
                {answer.objective === null
                  ? STATUS_NAMES[answer.status]
                  : objectiveText(answer.objective)}
                {#if answer.warnings.length}
                  <span
                    class="caution"
                    role="img"
                    aria-label="with a warning"
                    title={answer.warnings.join("\n")}
                  >
                    ⚠
                  </span>
                {/if}
              {/if}
            </td>
            {#each directions as direction (direction)}
              {@const run = runOf(tab, direction)}
              {#if run?.result && isDefinite(run.result.status)}
                <td class="number" class:best={isBest(tab, direction, "iterations")}>
                  {iterationCount(run.result)}
                </td>
                <td
                  class="number"
                  class:best={isBest(tab, direction, "time")}
                  class:muted={run.awaitsRepeats}
                  title={timeText(run.result)}
                >
                  {duration(run.result.seconds)}
                </td>
              {:else}
                <td colspan="2">
                  <span class="status">
                    {#if run}<RunStatus {run} />{/if}
                  </span>
                </td>
              {/if}
            {/each}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</section>

<style>
  section {
    flex: 1;
    min-height: 120px;
    padding: 0 8px;
    overflow: auto;
  }
  thead {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--surface);
  }
  thead th {
    position: static;
  }
  thead tr:first-child > * {
    padding: 8px 8px 0;
    border: 0;
    color: var(--ink);
  }
  th button,
  th button:hover:enabled {
    height: 24px;
    padding: 0;
    border: 0;
    background: none;
    font-weight: inherit;
  }
  .name {
    max-width: 220px;
    color: var(--accent);
  }
  th button:hover {
    text-decoration: underline;
  }
  tbody :is(th, td) {
    padding-block: 2px;
  }
  .status {
    display: flex;
    justify-content: end;
  }
  .best {
    color: var(--good);
    font-weight: 650;
  }
  .bad {
    color: var(--bad);
  }
  .caution {
    color: var(--caution);
  }
  @media (width < 1000px) {
    .name {
      max-width: 110px;
    }
  }
</style>
