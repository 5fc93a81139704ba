<script lang="ts">
  import { eigenvalueCount, hasSpectrum } from "../../../src/cones/kinds.ts";
  import { matrixTable } from "../../../src/report/content/variables.ts";
  import { count, exponential, MISSING, significant } from "../../../src/report/content/numbers.ts";
  import { lineStyle } from "../../../src/report/content/run-identity.ts";
  import { type Column, tabulate } from "../../../src/report/content/tables.ts";
  import type { Figure, XY } from "../../../src/report/figures/figure.ts";
  import { multiplierView } from "../../../src/report/figures/path-figure.ts";
  import type { ProblemRecord } from "../../../src/report/report.ts";
  import type { BlockView } from "../../backend/protocol.ts";
  import Chart from "../charts/Chart.svelte";
  import { ChartLink } from "../charts/link.svelte.ts";
  import { request } from "../state/host.ts";
  import type { Run } from "../state/tab.svelte.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Findings from "./Findings.svelte";

  const { run, problem }: { run: Run; problem: ProblemRecord } = $props();
  const { convention } = $derived(problem);
  const runId = $derived(run.id);
  const loading = $derived(request("viewSolution", { runId }));
  const multipliers = $derived(multiplierView(problem));
  const link = new ChartLink();
  let chosen = $state(0);

  const ofCone = (cell: (block: BlockView) => string) => (block: BlockView) =>
    hasSpectrum(block) ? cell(block) : MISSING;
  const COLUMNS: Column<BlockView>[] = [
    ["Block", ({ kind }, k) => `${k + 1}, ${kind}`],
    ["Order", ({ order }) => count(order)],
    ...(["X", "Y"] as const).flatMap((name): Column<BlockView>[] => [
      [
        `Rank of ${name}`,
        ofCone(({ rank, eigenvalues }) => (eigenvalues[name].length ? count(rank[name]) : MISSING)),
      ],
      [`Largest λ(${name})`, ofCone(({ eigenvalues }) => exponential(eigenvalues[name][0], 2))],
      [
        `Smallest λ(${name})`,
        ofCone(({ eigenvalues, isFactored }) =>
          exponential(isFactored && name === "X" ? 0 : eigenvalues[name].at(-1), 2),
        ),
      ],
    ]),
  ];

  function spectrum(block: BlockView): Figure {
    const { eigenvalues, isFactored } = block;
    const order = isFactored ? eigenvalues.X.length : eigenvalueCount(block);
    const placed = (values: number[]) =>
      values.map((value, k): XY => [
        1 + Math.round((k * (order - 1)) / Math.max(1, values.length - 1)),
        value,
      ]);
    return {
      id: `eigenvalues-of-block-${chosen + 1}`,
      title: "Eigenvalues",
      caption: isFactored
        ? "X is held as a factor, so its other eigenvalues are 0. Y is sparse, and too large to decompose."
        : "X falls and Y rises. Under strict complementarity they cross in one jump.",
      x: { label: "index", whole: true },
      y: { label: "λ", log: true },
      lines: [
        { label: "X", ...lineStyle(run.style), points: placed(eigenvalues.X) },
        { label: "Y", colour: "#8c8c8c", dash: [4, 4], points: placed(eigenvalues.Y.toReversed()) },
      ].filter(({ points }) => points.length > 0),
      ...{ areas: [], levels: [], events: [] },
    };
  }

  const part = (shown: number, all: number, what: string) =>
    shown < all ? `, the first ${shown} of ${count(all)} ${what}` : "";
</script>

{#await loading}
  <Placeholder busy title="Finding eigenvalues and ranks" />
{:then { blocks, blockCount, y, constraintCount }}
  {@const block = blocks[chosen]}
  <section class="card stack short">
    <h3>Blocks{part(blocks.length, blockCount, "blocks")}</h3>
    <DataTable table={tabulate(COLUMNS, blocks, 1)} label="Blocks of the solution" />
    <p class="muted">
      A rank counts the eigenvalues above 1e−5 times the largest of the whole matrix.
    </p>
  </section>
  {#if blocks.length > 1}
    <label class="row">
      Show block
      <select bind:value={chosen} onchange={link.reset}>
        {#each blocks as { kind, order }, k (k)}<option value={k}>
            {k + 1}: {kind}, of order {order}
          </option>{/each}
      </select>
    </label>
  {/if}
  {#if block}
    {#if hasSpectrum(block)}<div class="figure">
        <Chart figure={spectrum(block)} {link} />
      </div>{/if}
    {#each ["X", "Y"] as const as name (name)}
      {@const rows = block.corner[name]}
      {@const role = (name === "X") === (convention.primal === "X") ? "primal" : "dual"}
      <section class="card stack short">
        <h3>{name}, the {role} matrix{part(rows.length, block.order, "rows")}</h3>
        <DataTable table={matrixTable(rows, block.imaginary?.[name])} label={name} compact />
      </section>
    {/each}
  {/if}
  {#if problem.format === "LMI model" && run.result}
    <section class="card stack"><Findings result={run.result} style={run.style} /></section>
  {:else if y.length}
    <section class="card stack">
      <h3>{multipliers.symbol}{part(y.length, constraintCount, "values")}</h3>
      <dl>
        {#each y as value, k (k)}
          <div class="row">
            <dt class="muted">{multipliers.name(k)}</dt>
            <dd class="push">{significant(multipliers.factor * value)}</dd>
          </div>
        {/each}
      </dl>
    </section>
  {/if}
{:catch error}
  <p class="error">{error.message}</p>
{/await}

<style>
  .short {
    flex: none;
    max-height: 420px;
  }
  .figure {
    display: grid;
    flex: none;
    height: 280px;
  }
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(150px, 1fr));
    gap: 3px 32px;
    font-variant-numeric: tabular-nums;
  }
</style>
