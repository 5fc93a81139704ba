<script lang="ts">
  import ZoomOut from "@lucide/svelte/icons/zoom-out";
  import { type Figure, hasData } from "../../../src/report/figures/figure.ts";
  import {
    iterationFigure,
    type QuantityName,
  } from "../../../src/report/figures/iteration-figures.ts";
  import { spectrumFigure } from "../../../src/report/figures/spectrum-figure.ts";
  import Chart from "../charts/Chart.svelte";
  import type { Run, Tab } from "../state/tab.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Segmented from "../widgets/Segmented.svelte";
  import SolvePicker from "./SolvePicker.svelte";

  const { tab, view }: { tab: Tab; view: "convergence" | "steps" | "eigenvalues" } = $props();
  const { abscissa = "iteration", layout = "overlaid" } = $derived(workbench.preferences);
  const { charted: shown, link } = $derived(tab);

  const QUANTITIES: Record<"convergence" | "steps", QuantityName[]> = {
    convergence: ["mu", "ratio", "gap", "primal", "dual", "rank"],
    steps: ["step", "centrality", "tau", "kappa"],
  };

  function figuresOf(runs: Run[]): Figure[] {
    if (view !== "eigenvalues")
      return QUANTITIES[view].map((name) => iterationFigure(name, runs, abscissa));
    return [spectrumFigure("X", runs, abscissa), spectrumFigure("Y", runs, abscissa)];
  }

  // While runs are going, these charts hold their places so that the layout stays still.
  const isWanted = (figure: Figure) =>
    hasData(figure) || (view === "convergence" && figure.id !== "rank" && tab.active.length > 0);
  const overlaid = $derived(figuresOf(shown).filter(isWanted));
  const panels = $derived(layout === "panels" ? shown.map((run) => figuresOf([run])) : []);

  /** Of six columns: rows of two, with a row of three or one to take up an odd count. */
  function span(index: number, count: number): number {
    if (count === 5) return index < 2 ? 3 : 2;
    return count % 2 === 1 && index === 0 ? 6 : 3;
  }
</script>

{#if overlaid.length}
  <div class="row">
    <p class="muted about">{tab.file.example?.view === view ? tab.file.example.text : ""}</p>
    {#if link.xRange}<button class="quiet" onclick={link.reset}><ZoomOut />Show all</button>{/if}
    <SolvePicker {tab} />
    <Segmented
      label="Horizontal axis"
      options={[
        ["iteration", "Iteration"],
        ["time", "Time"],
      ]}
      value={abscissa}
      onchange={(value) => (link.reset(), workbench.prefer({ abscissa: value }))}
    />
    <Segmented
      label="Layout"
      options={[
        ["overlaid", "Overlaid"],
        ["panels", "Side by side"],
      ]}
      value={layout}
      onchange={(value) => workbench.prefer({ layout: value })}
    />
  </div>
  {#if layout === "panels"}
    <div
      class="grid"
      style:grid-template-columns="repeat({shown.length}, minmax(230px, 1fr))"
      style:grid-auto-rows="minmax(260px, 1fr)"
    >
      {#each overlaid as { id } (id)}
        {@const peers = panels.map((figures) => figures.find((figure) => figure.id === id)!)}
        {#each peers as figure, k (k)}<Chart {figure} {link} {peers} />{/each}
      {/each}
    </div>
  {:else}
    <div class="grid">
      {#each overlaid as figure, k (figure.id)}
        <div class="cell" style:grid-column="span {span(k, overlaid.length)}">
          <Chart {figure} {link} />
        </div>
      {/each}
    </div>
  {/if}
{:else if tab.active.length}
  <Placeholder busy title="Running">
    {view === "eigenvalues"
      ? "Eigenvalues show here if they are being followed."
      : "The charts fill with the first iteration."}
  </Placeholder>
{:else if tab.solve !== undefined}
  <SolvePicker {tab} />
  <Placeholder title="Nothing to draw">
    {view === "eigenvalues"
      ? "Eigenvalues are kept for the last solve only."
      : "This solve ended before its first step."}
  </Placeholder>
{:else if view === "eigenvalues" && shown.some((run) => run.iterations.length)}
  <Placeholder title="Eigenvalues were not followed">
    {#if tab.canRun}
      On large blocks they cost about as much as the run itself. That time is not counted as the
      solver's.
      <button
        class="primary"
        onclick={() =>
          tab.rerun(
            shown.filter((run) => !run.imported),
            { spectra: true },
          )}
      >
        Run again with eigenvalues
      </button>
    {:else}
      Open the problem itself to see them.
    {/if}
  </Placeholder>
{:else}
  <SolvePicker {tab} />
  <Placeholder title="Nothing to draw">These runs ended before their first step.</Placeholder>
{/if}

<style>
  .about {
    flex: 1;
    font-size: 12px;
    line-height: 1.3;
  }
  .grid {
    display: grid;
    flex: 1 0 auto;
    grid-template-columns: repeat(6, minmax(0, 1fr));
    grid-auto-rows: 1fr;
    gap: 10px;
  }
  .cell {
    display: grid;
    min-width: 0;
  }
</style>
