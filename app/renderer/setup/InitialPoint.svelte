<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import type { FileState } from "../../backend/protocol.ts";
  import { ask, openFiles } from "../state/host.ts";

  const { file }: { file: FileState } = $props();
</script>

{#if file.initial}
  <div class="row">
    <span>Start</span>
    <span class="clipped push" title={file.initial}>{file.initial}</span>
    <button
      type="button"
      class="icon"
      aria-label="Do not start from {file.initial}"
      onclick={() => ask("forgetInitial", { fileId: file.id })}
    >
      <X />
    </button>
  </div>
{:else}
  <button
    type="button"
    class="quiet"
    onclick={() => openFiles(undefined, { fileId: file.id, role: "start" })}
  >
    Start from a .sol file…
  </button>
{/if}

<style>
  .row > :first-child {
    font-weight: 500;
  }
  .quiet {
    align-self: start;
    margin: -10px 0 -4px -6px;
    color: var(--accent);
    font-size: 11.5px;
  }
</style>
