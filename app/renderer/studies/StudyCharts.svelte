<script lang="ts">
  import { MEASURE_NAMES } from "../../../src/report/study/briefs.ts";
  import {
    type ChartKind,
    chartsOf,
    dimensionsOf,
    usualChoice,
  } from "../../../src/report/study/figures.ts";
  import {
    type Layout,
    MEASURES,
    placeOf,
    problemLabel,
    settingLabel,
  } from "../../../src/report/study/record.ts";
  import Chart from "../charts/Chart.svelte";
  import { ChartLink } from "../charts/link.svelte.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Placeholder from "../widgets/Placeholder.svelte";

  const { tab, layout, kind }: { tab: StudyTab; layout: Layout; kind: ChartKind } = $props();
  const dimensions = $derived(dimensionsOf(layout));
  const choice = $derived.by(() => {
    const [usual, { measure, by: across, series: down }] = [usualChoice(layout), tab.look];
    const by = dimensions.find(({ name }) => name === across) ?? usual.by;
    const others = dimensions.filter((each) => each.name !== by.name);
    const series =
      others.find(({ name }) => name === down) ??
      (down === "" && kind === "medians" ? undefined : others.at(0));
    return { measure: measure ?? usual.measure, by, series };
  });
  const hasAxis = $derived(kind === "medians" || kind === "map");
  const options = $derived(dimensions.filter(({ name }) => name !== "family"));
  const lines = $derived(
    options.find(({ name }) => name === tab.look.lines) ?? options.at(1) ?? dimensions[0],
  );
  const figures = $derived(
    chartsOf(layout, tab.briefs, kind, hasAxis ? choice : { measure: choice.measure, by: lines }),
  );
  // A zoom is of one chart's axes.
  const axes = $derived([kind, choice.measure, choice.by.name, choice.series?.name].join());
  const link = $derived(axes ? new ChartLink("xy") : undefined!);

  function describe(run: number): string {
    const { problem, setting } = placeOf(layout, run);
    return `${problemLabel(layout.problems[problem])}: ${settingLabel(layout, layout.settings[setting])}`;
  }

  const named = (some: { name: string }[]) => some.map(({ name }) => [name, name]);
  const EMPTY = {
    medians: "No run with an answer has this measure.",
    convergence: "No run has taken a step.",
    map: "A heat map needs two things that vary, and runs with this measure.",
    profile: "A profile needs an option that varies, and a problem with all its runs.",
  };
</script>

{#snippet picker(label: string, key: string, value: string, choices: string[][])}
  <label class="row">
    <span class="muted">{label}</span>
    <select {value} onchange={(event) => tab.see({ [key]: event.currentTarget.value })}>
      {#each choices as [name, text] (name)}<option value={name}>{text}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="row pickers">
  {#if hasAxis}
    {@render picker(
      "Show",
      "measure",
      choice.measure,
      MEASURES.map((name) => [name, MEASURE_NAMES[name]]),
    )}
    {@render picker("By", "by", choice.by.name, named(dimensions))}
    {#if dimensions.length > 1}
      {@render picker("And by", "series", choice.series?.name ?? "", [
        ...named(dimensions.filter(({ name }) => name !== choice.by.name)),
        ...(kind === "medians" ? [["", "nothing"]] : []),
      ])}
    {/if}
  {:else}
    {#if kind === "profile" && layout.study.timed}
      {@render picker("Cost", "measure", choice.measure === "seconds" ? "seconds" : "iterations", [
        ["seconds", "Seconds"],
        ["iterations", "Iterations"],
      ])}
    {/if}
    {#if options.length > 1}{@render picker(
        "A line for each",
        "lines",
        lines.name,
        named(options),
      )}{/if}
  {/if}
  <span class="muted push">Click a point to open its run.</span>
</div>
{#if figures.length > 0}
  <div class="panels">
    {#each figures as figure (figure.id)}
      {#key link}
        <Chart
          {figure}
          {link}
          standsAlone
          runs={{ describe, open: (run) => workbench.openRun(tab, run) }}
        />
      {/key}
    {/each}
  </div>
{:else}
  <Placeholder title="Nothing to draw" busy={tab.isRunning}>{EMPTY[kind]}</Placeholder>
{/if}

<style>
  .pickers {
    flex-wrap: wrap;
    gap: 4px 14px;
  }
  .panels {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr));
    grid-auto-rows: minmax(300px, 1fr);
    gap: 10px;
  }
</style>
