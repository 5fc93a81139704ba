<script lang="ts">
  import ZoomOut from "@lucide/svelte/icons/zoom-out";
  import type { XY } from "../../../src/report/figures/figure.ts";
  import { multiplierView, pathFigure, pathOf } from "../../../src/report/figures/path-figure.ts";
  import type { Payload, Shadow } from "../../backend/protocol.ts";
  import Chart from "../charts/Chart.svelte";
  import { ChartLink } from "../charts/link.svelte.ts";
  import { request } from "../state/host.ts";
  import { notices } from "../state/notices.svelte.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Spinner from "../widgets/Spinner.svelte";

  const { tab }: { tab: Tab } = $props();
  const link = new ChartLink("xy");
  let variables = $state.raw<XY>([0, 1]);
  let shadow = $state.raw<Shadow | "failed">();

  const runs = $derived(tab.shown.filter((run) => pathOf(run, variables).length > 0));
  const count = $derived(runs[0]?.glimpses.find((glimpse) => glimpse?.y)?.y?.length ?? 0);
  const { problem } = $derived(tab);

  /** As text, so that an equal question is not asked twice. It waits for runs, which are timed. */
  const question = $derived.by(() => {
    if (!runs.length || tab.isTiming || tab.file.isReport) return undefined;
    const reach =
      4 * Math.max(...runs.flatMap((run) => pathOf(run, variables).flat().map(Math.abs))) || 1;
    const half = 2 ** Math.ceil(Math.log2(reach));
    const side: XY = [-half, half];
    return JSON.stringify({ fileId: tab.file.id, variables, frame: [side, side] });
  });

  $effect(() => {
    shadow = undefined;
    if (!question) return;
    let isWanted = true;
    request("findShadow", JSON.parse(question) as Payload<"findShadow">).then(
      (found) => isWanted && (shadow = found),
      (error: unknown) => isWanted && ((shadow = "failed"), notices.fail(error)),
    );
    return () => void (isWanted = false);
  });

  /** Choosing the other axis's variable swaps the two. */
  function choose(axis: number, variable: number) {
    const other = variable === variables[1 - axis] ? variables[axis] : variables[1 - axis];
    variables = axis === 0 ? [variable, other] : [other, variable];
    link.reset();
  }
</script>

{#if runs.length && problem}
  {@const { name } = multiplierView(problem)}
  {@const found = shadow === "failed" ? undefined : shadow}
  <div class="row">
    <p class="row muted about" role="status">
      {#if tab.file.isReport}
        A report holds the paths, but not the set.
      {:else if !shadow}
        <Spinner />{tab.active.length ? "The set is drawn once the runs end" : "Tracing the set"}
      {:else if !found?.outline.length}
        No feasible point was found near these paths.
      {:else if tab.file.example?.view === "path"}
        {tab.file.example.text}
      {:else}
        {found.clipped ? "The set goes on beyond the chart." : "The whole set is shown."}
        {#if tab.file.model && problem.convention.primal === "y"}
          The axes are the model's unknowns. Where strict inequalities add a last one, it scales the
          others.
        {/if}
      {/if}
    </p>
    {#if link.xRange}<button class="quiet" onclick={link.reset}><ZoomOut />Show all</button>{/if}
    {#each ["Across", "Up"] as label, axis (label)}
      <label class="row">
        {label}
        <select
          value={variables[axis]}
          onchange={(event) => choose(axis, Number(event.currentTarget.value))}
        >
          {#each { length: count }, k (k)}<option value={k}>{name(k)}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
  <div class="plane"><Chart figure={pathFigure(runs, variables, problem, found)} {link} /></div>
{:else}
  <Placeholder title="No path to draw" busy={tab.active.length > 0}>
    Paths are drawn for runs in this window on small problems: 2 to 40 variables, and matrices of
    order up to 60.
  </Placeholder>
{/if}

<style>
  .about {
    flex: 1;
    font-size: 12px;
    line-height: 1.3;
  }
  .plane {
    display: grid;
    flex: 1;
  }
</style>
