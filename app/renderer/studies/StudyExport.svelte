<script lang="ts">
  import type { ReportFormat } from "../../../src/report/report.ts";
  import Dialog from "../shell/Dialog.svelte";
  import { ask, deliver } from "../state/host.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import FormatButton from "../widgets/FormatButton.svelte";

  const { tab }: { tab: StudyTab } = $props();

  const FORMATS: [ReportFormat, string, string][] = [
    ["pdf", "PDF", "The figures and the summary, ready to print"],
    ["html", "HTML", "The same in one file that any browser opens"],
    ["tex", "LaTeX", "The same, to paste into a paper"],
    ["csv", "CSV", "A row for each run"],
    ["json", "JSON", "Everything, for scripts; it reopens in this window"],
  ];
  const save = (format: ReportFormat) =>
    ask("exportStudy", { setId: tab.id, format }).then(deliver);
</script>

<Dialog title="Export a report">
  {#snippet children(close)}
    <p class="muted">
      It holds the finished runs, and what it takes to make them again. Each chart saves by itself,
      with the buttons in its corner.
    </p>
    {#each FORMATS as [format, name, text] (format)}
      <FormatButton {name} {text} onclick={() => (save(format), close())} />
    {/each}
  {/snippet}
</Dialog>
