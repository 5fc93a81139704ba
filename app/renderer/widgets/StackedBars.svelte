<script lang="ts">
  import type { Bars } from "../../../src/report/figures/phase-bars.ts";

  const { bars }: { bars: Bars } = $props();
</script>

<figure class="stack" aria-label={bars.title}>
  <h3 title={bars.caption}>{bars.title}</h3>
  <div class="rows">
    {#each bars.rows as { label, total, parts }, i (i)}
      <span>{label}</span>
      <div class="bar" role="img" aria-label={parts.map(({ text }) => text).join(", ")}>
        {#each parts as { share, text }, k (k)}
          <span title={text} style:width="{100 * share}%" style:background={bars.keys[k].colour}
          ></span>
        {/each}
      </div>
      <span class="number muted">{total}</span>
    {/each}
  </div>
  <ul>
    {#each bars.keys as { name, colour } (name)}
      <li class="row muted"><span style:background={colour}></span>{name}</li>
    {/each}
  </ul>
</figure>

<style>
  .rows {
    display: grid;
    grid-template-columns: fit-content(30%) 1fr max-content;
    gap: 6px 10px;
    align-items: center;
  }
  .bar {
    display: flex;
    height: 18px;
  }
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 14px;
    padding: 0;
    font-size: 11.5px;
  }
  li {
    gap: 5px;
  }
  li span {
    width: 9px;
    height: 9px;
    border-radius: 2px;
  }
</style>
