<script lang="ts">
  import CloseDialog from "./shell/CloseDialog.svelte";
  import DropZone from "./shell/DropZone.svelte";
  import ExportDialog from "./shell/ExportDialog.svelte";
  import Notice from "./shell/Notice.svelte";
  import ShortcutsDialog from "./shell/ShortcutsDialog.svelte";
  import StartPage from "./shell/StartPage.svelte";
  import TopBar from "./shell/TopBar.svelte";
  import Workspace from "./shell/Workspace.svelte";
  import { bridge } from "./state/host.ts";
  import { onKeyDown, perform } from "./state/keyboard.ts";
  import { currentTheme } from "./state/theme.svelte.ts";
  import { workbench } from "./state/workbench.svelte.ts";
  import StudyExport from "./studies/StudyExport.svelte";
  import StudyPage from "./studies/StudyPage.svelte";

  workbench.onCommand = perform;
  const { current: tab, currentStudy: study, dialog, connection } = $derived(workbench);
  const name = $derived(tab?.file.name ?? study?.state.name);

  $effect(() => {
    document.documentElement.dataset.theme = currentTheme();
  });

  $effect(() => workbench.storeLooks());
  const stranded = $derived(workbench.tabs.filter((each) => each.hasUnsentEdit));

  /** Electron would cancel the closing without a word, and its edits arrive at once anyway. */
  function guardEdits(event: BeforeUnloadEvent) {
    if (bridge.kind === "browser" && stranded.length > 0) event.preventDefault();
  }
</script>

<svelte:head><title>{name ? `${name} – Conewalk` : "Conewalk"}</title></svelte:head>
<svelte:window
  onkeydowncapture={(event) => (workbench.touch(), onKeyDown(event))}
  onpointerdowncapture={workbench.touch}
  onbeforeunload={guardEdits}
/>

<TopBar />
{#if connection === "lost"}
  <p class="error" role="alert">
    Conewalk's server has stopped. Start it again with <code>conewalk ui</code>: it has what you
    typed until then.
    {#each stranded as each (each.id)}
      Your later edits to {each.file.name} are only in this page.
      <button onclick={() => each.save()}>Download {each.file.name}</button>
    {/each}
  </p>
{/if}
{#if tab}
  {#key tab}<Workspace {tab} />{/key}
{:else if study}
  {#key study}<StudyPage tab={study} />{/key}
{:else if connection !== "waiting"}
  <StartPage />
{/if}

{#if dialog === "shortcuts"}
  <ShortcutsDialog />
{:else if dialog === "export"}
  {#if tab}<ExportDialog {tab} />{:else if study}<StudyExport tab={study} />{/if}
{:else if dialog}
  <CloseDialog tab={dialog.closing} />
{/if}
<Notice />
<DropZone />
