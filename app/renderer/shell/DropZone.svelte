<script lang="ts">
  import { openDropped } from "../state/dropped.ts";
  import { notices } from "../state/notices.svelte.ts";

  /** Entering a child comes before leaving its parent, so a count tells when the drag has left. */
  let depth = $state(0);

  /** Takes drags of files from everything else on the page, and leaves drags of text alone. */
  const ofFiles = (handle: (dropped: DataTransfer) => unknown) => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    handle(event.dataTransfer);
  };

  function drop(dropped: DataTransfer) {
    depth = 0;
    openDropped(dropped).catch(notices.fail);
  }
</script>

<svelte:window
  ondragentercapture={ofFiles(() => depth++)}
  ondragleavecapture={ofFiles(() => depth--)}
  ondragovercapture={ofFiles(() => {})}
  ondropcapture={ofFiles(drop)}
/>

{#if depth > 0}<div>Drop to open</div>{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 9;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--accent-wash) 92%, transparent);
    color: var(--accent);
    font-size: 22px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
