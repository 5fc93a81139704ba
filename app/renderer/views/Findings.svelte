<!-- What a model's run found: its output, solves, variables, margins and bracket. -->
<script lang="ts">
  import Copy from "@lucide/svelte/icons/copy";
  import type { Result } from "../../../src/problem/result.ts";
  import {
    bisectionParts,
    constraintParts,
    longVariableParts,
    outputParts,
    solveParts,
  } from "../../../src/report/content/model-parts.ts";
  import { copyText } from "../state/host.ts";
  import DataTable from "../widgets/DataTable.svelte";
  import Parts from "../widgets/Parts.svelte";
  import { cornerTable, shownText, variablesOf } from "../../../src/report/content/variables.ts";
  import { matlabText, numpyText } from "./matrix-text.ts";

  const { result, style }: { result: Result; style: number } = $props();
  const SHOWN = 20;
  const LANGUAGES = [
    ["MATLAB", matlabText],
    ["NumPy", numpyText],
  ] as const;
</script>

<Parts parts={[...outputParts(result), ...solveParts(result), ...bisectionParts(result, style)]} />
{#each variablesOf(result) as variable (variable.name)}
  {@const { name, rows, isScalar } = variable}
  <section class="variable" aria-label="Variable {name}">
    <div class="row">
      <h3>{name}</h3>
      {#if !isScalar}
        {@const [height, width] = [rows.length, rows[0]?.length ?? 0]}
        <span class="muted">
          {height} × {width}{Math.max(height, width) > SHOWN ? "; copy it to see all" : ""}
        </span>
      {:else}
        <span>= {shownText(rows[0][0])}</span>
      {/if}
      <span class="push copies">
        {#each LANGUAGES as [language, write] (language)}
          <button
            class="quiet"
            aria-label="Copy {name} as {language}"
            onclick={() => copyText(write(variable), `${name} as ${language}`)}
          >
            <Copy />{language}
          </button>
        {/each}
      </span>
    </div>
    {#if !isScalar}<DataTable table={cornerTable(variable, SHOWN)} label={name} compact />{/if}
  </section>
{/each}
<Parts parts={[...longVariableParts(result), ...constraintParts(result)]} />

<style>
  .variable {
    padding-top: 8px;
    border-top: 1px solid var(--line);
  }
  .row {
    flex-wrap: wrap;
    row-gap: 0;
  }
  .copies {
    display: flex;
  }
</style>
