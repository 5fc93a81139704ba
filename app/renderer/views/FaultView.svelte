<script lang="ts">
  import type { Fault } from "../../backend/protocol.ts";
  import { ask, sentence } from "../state/host.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";

  const { tab, fault }: { tab: Tab; fault: Fault } = $props();
  const { place } = $derived(fault);
</script>

<section class="card stack" role="alert">
  <h2>{tab.file.name} could not be opened</h2>
  <p class="error">
    {place ? `Line ${place.line}, column ${place.column}: ${fault.reason}` : sentence(fault.reason)}
  </p>
  {#if place?.excerpt}
    {@const [, before, word, after] = new RegExp(
      `^(.{0,${place.column - 1}})(\\S*)(.*)$`,
      "s",
    ).exec(place.excerpt)!}
    <pre><span class="muted">{place.line}</span
      >{before}{#if before.length < place.column - 1}…{:else}<mark>{word || " "}</mark
        >{/if}{after}</pre>
  {/if}
  <div class="row">
    {#if tab.file.path}<button
        class="primary"
        onclick={() => ask("reopen", { fileId: tab.file.id })}
      >
        Try again
      </button>{/if}
    <button onclick={() => workbench.close(tab)}>Close</button>
  </div>
</section>

<style>
  section {
    gap: 14px;
    width: min(680px, 94%);
    margin: 12vh auto auto;
    padding: 22px 24px;
  }
  pre {
    padding: 10px 12px;
    border-radius: 6px;
    background: var(--ground);
    white-space: pre-wrap;
  }
  pre span {
    margin-right: 16px;
    user-select: none;
  }
  mark {
    background: var(--bad-wash);
    box-shadow: 0 2px var(--bad);
    color: var(--bad);
    font-weight: 700;
  }
</style>
