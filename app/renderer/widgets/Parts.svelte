<!-- The parts of a report, as the window shows them. -->
<script lang="ts">
  import type { Part } from "../../../src/report/content/document.ts";
  import Chart from "../charts/Chart.svelte";
  import { ChartLink } from "../charts/link.svelte.ts";
  import DataTable from "./DataTable.svelte";
  import StackedBars from "./StackedBars.svelte";

  const { parts }: { parts: Part[] } = $props();
  const link = new ChartLink();
  const heading = (before: number) =>
    parts.slice(0, before).findLast((part) => part.kind === "subheading")?.text;
</script>

{#each parts as part, k (k)}
  {#if part.kind === "heading" || part.kind === "subheading"}
    <h3>{part.text}</h3>
  {:else if part.kind === "facts"}
    <dl>
      {#each part.facts as [term, text], i (i)}<dt class="muted">{term}</dt>
        <dd>{text}</dd>{/each}
    </dl>
  {:else if part.kind === "list"}
    <ul>
      {#each part.items as item, i (i)}<li>{item}</li>{/each}
    </ul>
  {:else if part.kind === "table"}
    <div><DataTable table={part.table} label={heading(k) ?? "Table"} /></div>
  {:else if part.kind === "figures"}
    {#each part.figures as figure, i (i)}<div class="figure"><Chart {figure} {link} /></div>{/each}
  {:else if part.kind === "bars"}
    <StackedBars bars={part.bars} />
  {:else if part.kind === "code"}
    <pre>{part.text}</pre>
  {:else}
    <p class:warning={part.kind === "warning"}>{part.text}</p>
  {/if}
{/each}

<style>
  h3:not(:first-child) {
    margin-top: 8px;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(40%) 1fr;
    gap: 5px 18px;
  }
  dt {
    min-width: 64px;
  }
  pre {
    flex: none;
    margin: 0;
    padding: 8px 10px;
    border-radius: 6px;
    background: var(--raised);
    font: 12px/1.5 var(--mono);
    white-space: pre-wrap;
  }
  ul {
    padding-left: 18px;
  }
  .figure {
    display: grid;
    flex: none;
    height: 280px;
  }
</style>
