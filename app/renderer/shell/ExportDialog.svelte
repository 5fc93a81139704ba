<script lang="ts">
  import type { ReportFormat } from "../../../src/report/report.ts";
  import { ask, deliver } from "../state/host.ts";
  import type { Tab } from "../state/tab.svelte.ts";
  import FormatButton from "../widgets/FormatButton.svelte";
  import Dialog from "./Dialog.svelte";

  const { tab }: { tab: Tab } = $props();
  const runs = $derived(tab.shown.filter((run) => run.result));

  const FORMATS: [ReportFormat, string, string][] = [
    ["pdf", "PDF", "Tables and vector charts, ready to print"],
    ["html", "HTML", "The same in one file that any browser opens"],
    ["tex", "LaTeX", "Tables and pgfplots figures to paste into a paper"],
    ["csv", "CSV", "A row for each iteration, with every digit"],
    ["json", "JSON", "Everything, for scripts; it reopens in this window"],
  ];

  function save(format: ReportFormat) {
    void ask("saveReport", { fileId: tab.file.id, runIds: runs.map(({ id }) => id), format }).then(
      deliver,
    );
  }
</script>

<Dialog title="Export a report">
  {#snippet children(close)}
    <p class="muted">
      It holds the ticked runs that have a result: {runs.map((run) => run.label).join("; ")}.
    </p>
    {#each FORMATS as [format, name, text] (format)}
      <FormatButton {name} {text} onclick={() => (save(format), close())} />
    {/each}
  {/snippet}
</Dialog>
