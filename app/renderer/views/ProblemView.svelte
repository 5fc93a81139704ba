<script lang="ts">
  import { hasDirection, type PrecisionChoice } from "../../../src/problem/options.ts";
  import { type Fact, problemKind } from "../../../src/report/content/facts.ts";
  import { byteSize, count } from "../../../src/report/content/numbers.ts";
  import { tabulate } from "../../../src/report/content/tables.ts";
  import { capitalised } from "../../../src/report/content/words.ts";
  import type { ProblemRecord } from "../../../src/report/report.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import Parts from "../widgets/Parts.svelte";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Sparsity from "./Sparsity.svelte";

  const { tab }: { tab: Tab } = $props();
  const { problem, memory, path, isReport } = $derived(tab.file);

  const needed = $derived.by(() => {
    const { ticked, options } = tab.setup;
    if (!hasDirection(options) && memory?.lowRank) return memory.lowRank;
    const needs = ticked.map(
      (direction) => memory?.needed[direction][options.precision as PrecisionChoice] ?? 0,
    );
    return Math.max(memory?.needed.hkm.double ?? 0, ...needs);
  });

  function factsOf(problem: ProblemRecord): Fact[] {
    const [inX, inY] = [
      "min ⟨C, X⟩ with ⟨Aᵢ, X⟩ = bᵢ, X ⪰ 0",
      "max bᵀy with Σ yᵢAᵢ + Y = C, Y ⪰ 0",
    ];
    const isXPrimal = problem.convention.primal === "X";
    const facts: Fact[] = [
      ["Kind", problemKind(problem)],
      ["Format", isReport ? `A report on ${problem.name} (${problem.format})` : problem.format],
      ["Its primal", isXPrimal ? inX : inY],
      ["Its dual", isXPrimal ? inY : inX],
      [
        "Signs",
        problem.convention.sign === 1 ? "" : "The file's objective is the negative of these.",
      ],
      ["Path", path ?? ""],
      ["SHA-256", problem.sha256],
    ];
    return facts.filter(([, text]) => text);
  }

  const blockTable = ({ blocks }: ProblemRecord) =>
    tabulate<ProblemRecord["blocks"][number]>(
      [
        ["Kind", ({ kind }) => capitalised(kind)],
        ["Order", ({ order }) => count(order)],
        ["Count", (group) => count(group.count)],
      ],
      blocks,
      1,
    );
</script>

{#snippet figure(value: string, label: string)}
  <div class="card">
    <dt class="muted">{label}</dt>
    <dd>{value}</dd>
  </div>
{/snippet}

{#if problem}
  <dl class="figures">
    {@render figure(count(problem.constraints), "Constraints, m")}
    {@render figure(count(problem.order), "Matrix order, n")}
    {@render figure(count(problem.blocks.reduce((sum, group) => sum + group.count, 0)), "Blocks")}
    {@render figure(count(problem.nonzeros), "Nonzeros")}
    {#if memory}{@render figure(`≈ ${byteSize(needed)}`, "Memory for a run")}{/if}
  </dl>
  {#if memory && needed > memory.available}
    <p class="warning">
      A run needs about {byteSize(needed)} of memory, but only {byteSize(memory.available)} is available.
      {#if memory.lowRank && memory.lowRank <= memory.available}The low-rank method needs about {byteSize(
          memory.lowRank,
        )}.{/if}
    </p>
  {/if}
  {#each problem.warnings as warning, k (k)}<p class="warning">{warning}</p>{/each}
  <div class="columns">
    <div class="stack">
      <section class="card stack">
        <h2>Standard form</h2>
        <Parts parts={[{ kind: "facts", facts: factsOf(problem) }]} />
      </section>
      <section class="card stack blocks">
        <h2>Blocks</h2>
        <DataTable table={blockTable(problem)} label="Blocks" />
      </section>
    </div>
    <section class="card stack">
      <h2>Sparsity</h2>
      <Sparsity rows={problem.sparsity} order={problem.order} />
    </section>
  </div>
{:else}
  <Placeholder
    busy={tab.file.reading}
    title={tab.file.reading ? "Reading the model" : "The model has a mistake"}
  />
{/if}

<style>
  .figures {
    display: grid;
    grid-auto-columns: 1fr;
    grid-auto-flow: column;
    gap: 10px;
  }
  .figures .card {
    padding: 10px 14px;
  }
  dt {
    font-size: 12px;
  }
  dd {
    font-size: 20px;
    font-weight: 600;
    letter-spacing: -0.01em;
    white-space: nowrap;
  }
  .columns {
    display: grid;
    grid-template-columns: 1fr min(42%, 460px);
    gap: 10px;
  }
  .blocks {
    flex: 1;
    max-height: 420px;
  }
</style>
