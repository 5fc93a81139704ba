<script lang="ts">
  import type { Payload } from "../../backend/protocol.ts";
  import Dialog from "../shell/Dialog.svelte";
  import { ask, deliver } from "../state/host.ts";
  import type { TestSet } from "../state/test-set.svelte.ts";
  import FormatButton from "../widgets/FormatButton.svelte";

  type Format = Payload<"saveSummary">["format"];
  const { set }: { set: TestSet } = $props();

  const FORMATS: [Format, string, string][] = [
    ["pdf", "PDF", "The table and the performance profile, ready to print"],
    ["html", "HTML", "The same in one file that any browser opens"],
    ["tex", "LaTeX", "The same, to paste into a paper"],
    ["csv", "CSV", "A row for each run"],
    ["profile.svg", "SVG", "The performance profile alone"],
    ["profile.csv", "Profile", "Its curves, as CSV"],
  ];
  const save = (format: Format) => ask("saveSummary", { setId: set.id, format }).then(deliver);
</script>

<Dialog title="Export a summary">
  {#snippet children(close)}
    <p class="muted">It holds the problems that have had their turn.</p>
    {#each FORMATS as [format, name, text] (format)}
      <FormatButton {name} {text} onclick={() => (save(format), close())} />
    {/each}
  {/snippet}
</Dialog>
