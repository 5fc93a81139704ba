<script lang="ts">
  import type { StudyTab } from "../state/study.svelte.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import { workbench } from "../state/workbench.svelte.ts";
  import Dialog from "./Dialog.svelte";

  const { tab }: { tab: Tab | StudyTab } = $props();

  async function closeTab(closing: Tab | StudyTab, saveFirst: boolean) {
    if (!saveFirst || (await closing.save())) workbench.discard(closing);
  }
</script>

<Dialog title="Save {('file' in tab ? tab.file : tab.state).name}?">
  {#snippet children(close)}
    <p>The {"file" in tab ? "model" : "study"} has edits that are not saved.</p>
    <div class="row">
      <button class="primary" onclick={() => (closeTab(tab, true), close())}>Save</button>
      <button onclick={close}>Keep editing</button>
      <button class="push" onclick={() => (closeTab(tab, false), close())}>Discard edits</button>
    </div>
  {/snippet}
</Dialog>
