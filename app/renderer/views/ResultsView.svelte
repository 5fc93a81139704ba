<script lang="ts">
  import Download from "@lucide/svelte/icons/download";
  import ShieldCheck from "@lucide/svelte/icons/shield-check";
  import type { Result } from "../../../src/problem/result.ts";
  import { section } from "../../../src/report/content/document.ts";
  import { runFacts } from "../../../src/report/content/facts.ts";
  import {
    presolveParts,
    proofParts,
    theoremParts,
  } from "../../../src/report/content/run-parts.ts";
  import { iterationTable } from "../../../src/report/content/tables.ts";
  import { ask, deliver } from "../state/host.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import Parts from "../widgets/Parts.svelte";
  import Placeholder from "../widgets/Placeholder.svelte";
  import Segmented from "../widgets/Segmented.svelte";
  import Spinner from "../widgets/Spinner.svelte";
  import Findings from "./Findings.svelte";
  import SideBySide from "./SideBySide.svelte";
  import Solution from "./Solution.svelte";
  import Verdict from "./Verdict.svelte";

  const { tab }: { tab: Tab } = $props();
  const run = $derived(tab.selected!);
  const { result } = $derived(run);
  let page = $state<"summary" | "iterations" | "solution">("summary");

  function cardsOf(result: Result) {
    const facts = section("The run", { kind: "facts", facts: runFacts(result, run.options) });
    const cards = [proofParts(result), facts, theoremParts(result), presolveParts(result)];
    return cards.filter((parts) => parts.length > 0);
  }

  const save = (format: "sol" | "mat") =>
    ask("saveSolution", { runId: run.id, format }).then(deliver);

  let isCertifying = $state(false);
  async function saveCertificate() {
    isCertifying = true;
    await ask("saveCertificate", { runId: run.id })
      .then(deliver)
      .finally(() => (isCertifying = false));
  }
</script>

<SideBySide {tab} />

<section class="card stack" aria-label="Verdict"><Verdict {run} /></section>

<div class="row tools">
  <Segmented
    label="Detail"
    options={[
      ["summary", "Summary"],
      ["iterations", "Iterations"],
      ["solution", "Solution"],
    ]}
    value={page}
    onchange={(value) => (page = value)}
  />
  {#if tab.canRun}
    <button
      class="push"
      title="Runs again, and proves the answer with all rounding accounted for"
      disabled={!result ||
        result.imported ||
        Boolean(result.proof) ||
        run.cancelled ||
        tab.file.outdated}
      onclick={() => ((page = "summary"), tab.rerun([run], { verify: true }))}
    >
      <ShieldCheck />Verify
    </button>
    <button
      disabled={!run.hasSolution || isCertifying}
      title="Rounds the answer to exact fractions that prove it, and saves them"
      onclick={saveCertificate}
    >
      {#if isCertifying}<Spinner />{:else}<Download />{/if}Certificate
    </button>
    {#each ["sol", "mat"] as const as format (format)}
      <button
        disabled={!run.hasSolution}
        title="Save the solution {format === 'sol'
          ? 'as text, in the layout of CSDP'
          : 'for MATLAB or SciPy'}"
        onclick={() => save(format)}
      >
        <Download />Save .{format}
      </button>
    {/each}
  {/if}
</div>

{#if page === "solution"}
  {#if run.hasSolution && tab.problem}
    {#key run.id}<Solution {run} problem={tab.problem} />{/key}
  {:else}
    <Placeholder title="No solution to show">
      {tab.file.isReport || result?.imported
        ? `A ${result?.imported ? "log" : "report"} does not hold the solution.`
        : result
          ? `${tab.file.setId ? "A study keeps none" : "It went to the program that asked for it"}. Run again to see it here.`
          : "It comes with the run's result."}
    </Placeholder>
  {/if}
{:else if page === "summary" && result}
  <div class="columns">
    {#each cardsOf(result) as parts, k (k)}
      <section class="card stack"><Parts {parts} /></section>
    {/each}
    {#if result.variables}<section class="card stack">
        <Findings {result} style={run.style} />
      </section>{/if}
  </div>
{:else if run.iterations.length}
  <section class="card stack rows">
    <DataTable table={iterationTable(run.iterations)} label="Iterations" />
  </section>
{:else}
  <Placeholder title="No iterations" busy={run.isActive} />
{/if}

<style>
  .tools {
    flex-wrap: wrap;
  }
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
    gap: 10px;
  }
  .rows {
    flex: none;
    max-height: 100%;
    padding: 4px 8px;
  }
</style>
