<script lang="ts">
  import { untrack } from "svelte";
  import { brief, exponential, fixed, significant } from "../../../src/report/content/numbers.ts";
  import { laneCountOf } from "../../../src/report/figures/event-lanes.ts";
  import {
    type Figure,
    legendOf,
    type Line,
    type Target,
    type XY,
  } from "../../../src/report/figures/figure.ts";
  import { position, scalesOf, valueOf } from "../../../src/report/figures/scales.ts";
  import { ask, deliver } from "../state/host.ts";
  import { notices } from "../state/notices.svelte.ts";
  import { currentTheme } from "../state/theme.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Swatch from "../widgets/Swatch.svelte";
  import { FigureCanvas } from "./canvas.ts";
  import type { ChartLink } from "./link.svelte.ts";
  import { LANE } from "./overlay.ts";
  import { nearest, scaledAbout, stopsOf, valueAt } from "./reading.ts";
  import { saveImage } from "./save-image.ts";

  interface Props {
    figure: Figure;
    link: ChartLink;
    /** The figures with which this one shares its axes, itself among them. */
    peers?: Figure[];
    /** Set where the page has no key to the lines and no way out of a zoom, so the chart has its own. */
    standsAlone?: boolean;
    /** For a chart of a study, whose points stand for runs. */
    runs?: { describe: (run: number) => string; open: (run: number) => unknown };
  }
  const { figure, link, peers, standsAlone, runs }: Props = $props();

  let element: HTMLCanvasElement;
  let canvas = $state.raw<FigureCanvas>();
  const isPlane = $derived(link.axes === "xy");
  const zoomedPeers = $derived((peers ?? [figure]).map((each) => link.zoomed(each)));
  const scales = $derived(scalesOf(zoomedPeers));
  const rangeOf = (ends: XY) => ends.map((end) => valueOf(figure.x, end)) as XY;
  const heightsOf = (ends: XY) => ends.map((end) => valueOf(figure.y, end)) as XY;
  const stops = $derived(isPlane ? [] : stopsOf(figure));
  const legend = $derived(legendOf(figure));
  let target = $state.raw<Target>();
  let pressedAt = [0, 0];
  const formats = $derived(
    runs ? (["pdf", "svg", "tex", "csv", "png"] as const) : (["png", "svg"] as const),
  );
  const place = $derived(
    link.cursor === undefined ? "" : `${figure.x.label} ${brief(link.cursor)}`,
  );

  $effect(() => {
    const made = new FigureCanvas(
      element,
      untrack(() => link.axes),
      (x, y) => {
        link.xRange = rangeOf(x);
        if (isPlane) link.yRange = heightsOf(y);
      },
    );
    canvas = made;
    return () => made.destroy();
  });
  $effect(() => canvas?.show(figure, zoomedPeers, currentTheme()));
  $effect(() => canvas?.showCursor(link.cursor, target));

  function reading(line: Line): string {
    if (line.faint || isPlane) return "";
    const value = valueAt(line, link.cursor);
    if (figure.y.whole) return fixed(value, 0);
    return figure.y.log ? exponential(value) : significant(value, 4);
  }

  /** The end of a drag, which zooms, is no click. */
  function pick({ offsetX, offsetY }: PointerEvent) {
    const picked = canvas?.targetAt(offsetX, offsetY);
    if (picked && Math.hypot(offsetX - pressedAt[0], offsetY - pressedAt[1]) < 4)
      runs?.open(picked.run);
  }

  function follow({ offsetX, offsetY }: PointerEvent) {
    target = canvas?.targetAt(offsetX, offsetY);
    const x = canvas?.xAt(offsetX);
    link.cursor = x === undefined ? undefined : nearest(stops, valueOf(figure.x, x));
  }

  function onKey(event: KeyboardEvent) {
    const { cursor } = link;
    const zoom = (factor: number) => {
      const [low, high] = scaledAbout(scales.x, factor, cursor && position(figure.x, cursor));
      link.xRange = rangeOf([isPlane ? low : Math.max(0, low), high]);
      if (isPlane) link.yRange = heightsOf(scaledAbout(scales.y, factor));
    };
    const action = {
      ArrowLeft: () => (link.cursor = stops.findLast((x) => x < (cursor ?? Infinity)) ?? cursor),
      ArrowRight: () => (link.cursor = stops.find((x) => x > (cursor ?? -Infinity)) ?? cursor),
      Home: () => (link.cursor = stops[0]),
      End: () => (link.cursor = stops.at(-1)),
      "+": () => zoom(2 / 3),
      "=": () => zoom(2 / 3),
      "-": () => zoom(3 / 2),
      "0": link.reset,
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  function save(format: (typeof formats)[number]) {
    const [{ id }, shown] = [(workbench.current ?? workbench.currentStudy)!, link.zoomed(figure)];
    if (format === "png" || (format === "svg" && !runs))
      saveImage(id, shown, zoomedPeers, format).catch(notices.fail);
    else
      void ask("saveFigure", { setId: id, figure: { ...shown, targets: undefined }, format }).then(
        deliver,
      );
  }
</script>

<figure class="card" aria-label={figure.title}>
  <div class="row head">
    <h3 class="clipped" title={figure.caption}>{figure.title}</h3>
    <span class="muted clipped place">{place}</span>
    {#if standsAlone && link.xRange}<button class="quiet" onclick={link.reset}>
        Show all
      </button>{/if}
    {#each formats as format (format)}
      {@const name = format.toUpperCase()}
      <button
        class="quiet"
        aria-label="Save {figure.title} as {name}"
        title="Save as {name}"
        onclick={() => save(format)}
      >
        {name}
      </button>
    {/each}
  </div>
  <ul class="row">
    {#each legend as line (line.label)}
      <li class="row" title={line.label}>
        <Swatch colour={line.colour} dash={line.dash} />
        {#if standsAlone || legend.length <= 2 || !reading(line)}<span class="muted clipped">
            {line.label}
          </span>{/if}
        <span class="value">{reading(line)}</span>
      </li>
    {/each}
  </ul>
  <div
    class="plot"
    style:min-height="{130 + LANE * laneCountOf(zoomedPeers)}px"
    role="slider"
    tabindex="0"
    aria-label="Cursor on {figure.title}"
    aria-valuemin={valueOf(figure.x, scales.x.min)}
    aria-valuemax={valueOf(figure.x, scales.x.max)}
    aria-valuenow={link.cursor ?? valueOf(figure.x, scales.x.max)}
    aria-valuetext="{place || 'end'}: {legend
      .map((line) => `${line.label} ${reading(line)}`)
      .join(', ')}"
    onpointermove={follow}
    onpointerleave={() => (link.cursor = target = undefined)}
    onpointerdown={({ offsetX, offsetY }) => (pressedAt = [offsetX, offsetY])}
    onpointerup={pick}
    style:cursor={target && "pointer"}
    onblur={() => (link.cursor = undefined)}
    ondblclick={link.reset}
    onkeydown={onKey}
  >
    <canvas bind:this={element}></canvas>
    {#if target && runs}<span class="target clipped">{runs.describe(target.run)}</span>{/if}
  </div>
  <figcaption class="muted">{figure.caption}</figcaption>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    padding: 7px 8px 8px 12px;
  }
  .head {
    gap: 0;
  }
  .place {
    flex: 1;
    padding-left: 10px;
    font-size: 12px;
  }
  .quiet {
    padding: 0 5px;
    font-size: 10.5px;
  }
  ul {
    flex-wrap: wrap;
    gap: 0 14px;
    margin-bottom: 4px;
    padding: 0;
    font-size: 12px;
  }
  li {
    gap: 5px;
    min-width: 0;
  }
  .value:not(:empty) {
    min-width: 54px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .plot {
    position: relative;
    flex: 1;
    margin-left: -6px;
    border-radius: 4px;
    cursor: crosshair;
  }
  canvas {
    position: absolute;
  }
  .target {
    position: absolute;
    top: 0;
    right: 6px;
    max-width: 90%;
    padding: 1px 7px;
    border-radius: 5px;
    background: var(--raised);
    font-size: 12px;
    pointer-events: none;
  }
  figcaption {
    margin-top: 3px;
    font-size: 11.5px;
    line-height: 1.35;
  }
  @media (max-height: 780px) {
    figcaption {
      display: none;
    }
  }
</style>
