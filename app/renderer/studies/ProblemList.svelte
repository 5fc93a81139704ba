<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import X from "@lucide/svelte/icons/x";
  import { KINDS } from "../../../src/generate/recipe.ts";
  import type { ProblemEntry } from "../../../src/report/study/record.ts";
  import { openFiles } from "../state/host.ts";
  import type { StudyTab } from "../state/study.svelte.ts";
  import TextField from "./TextField.svelte";
  import { parseNumber, parseSeeds, seedsText } from "./values.ts";

  type Family = Extract<ProblemEntry, { generate: object }>;
  const { tab }: { tab: StudyTab } = $props();
  const { problems } = $derived(tab.study);

  const CHOICES = [
    ["kind", "Kind", KINDS.map((kind) => [kind, kind.replaceAll("-", " ")]), "face"],
    ["zero", "Unknown", [["C", "X (C = 0)"], ["b", "y (an LMI)"]], "C"], // prettier-ignore
  ] as const;
  const SIZES = [
    ["order", "n", "10"],
    ["constraints", "m", "n"],
    ["rank", "Rank", "usual"],
  ] as const;

  const isFamily = (entry: ProblemEntry): entry is Family =>
    typeof entry === "object" && "generate" in entry;
  const remove = (k: number) => tab.edit({ problems: problems.toSpliced(k, 1) });
  const change = (k: number, entry: Family) => tab.edit({ problems: problems.with(k, entry) });

  /** Like the last, but of a kind that the study lacks. */
  function addFamily() {
    const families = problems.filter(isFamily);
    const { generate = {}, seeds = { from: 1, to: 20 } } = families.at(-1) ?? {};
    const kind = (["face", ...KINDS.toReversed()] as const).find((each) =>
      families.every((family) => (family.generate.kind ?? "face") !== each),
    );
    tab.edit({
      problems: [...problems, { generate: { ...generate, rank: undefined, kind }, seeds }],
    });
  }
</script>

{#each problems as entry, k (k)}
  {#if isFamily(entry)}
    {@const title = `Family ${problems.slice(0, k + 1).filter(isFamily).length}`}
    {@const set = (key: string, value: unknown) =>
      change(k, { ...entry, generate: { ...entry.generate, [key]: value } })}
    <fieldset class="family" aria-label={title}>
      <div class="row">
        <strong>{title}</strong>
        <button
          type="button"
          class="icon push"
          aria-label="Remove {title}"
          onclick={() => remove(k)}
        >
          <X />
        </button>
      </div>
      {#each CHOICES as [key, label, choices, usual] (key)}
        <label>
          <span>{label}</span>
          <select
            value={entry.generate[key] ?? usual}
            onchange={(event) => set(key, event.currentTarget.value)}
          >
            {#each choices as [value, text] (value)}<option {value}>{text}</option>{/each}
          </select>
        </label>
      {/each}
      <div class="sizes">
        {#each SIZES as [key, label, placeholder] (key)}
          <TextField
            {label}
            {placeholder}
            value={entry.generate[key]}
            onchange={(text) => set(key, parseNumber(text))}
          />
        {/each}
      </div>
      <TextField
        label="Seeds"
        value={seedsText(entry.seeds)}
        onchange={(text) => change(k, { ...entry, seeds: parseSeeds(text) })}
      />
      <TextField
        label="Name"
        value={entry.family}
        placeholder="optional"
        onchange={(text) => change(k, { ...entry, family: text.trim() || undefined })}
      />
    </fieldset>
  {/if}
{/each}
{#if !problems.every(isFamily)}
  <ul aria-label="Files">
    {#each problems as entry, k (k)}
      {#if !isFamily(entry)}
        {@const name = typeof entry === "string" ? entry : entry.file}
        <li class="row">
          <span class="clipped" title={name}>{name}</span>
          <button
            type="button"
            class="icon push"
            aria-label="Remove {name}"
            onclick={() => remove(k)}
          >
            <X />
          </button>
        </li>
      {/if}
    {/each}
  </ul>
{/if}
<div class="row adding">
  <button type="button" onclick={addFamily}><Plus />Add a family</button>
  <button type="button" onclick={() => openFiles(undefined, { fileId: tab.id, role: "problems" })}>
    <Plus />Add files
  </button>
</div>

<style>
  .family {
    display: grid;
    gap: 3px;
    padding: 2px 6px 7px 9px;
    border: 1px solid var(--line);
    border-radius: 7px;
  }
  .sizes {
    display: grid;
    grid-template-columns: 4fr 4fr 6fr;
    gap: 8px;
  }
  .sizes > :global(label) {
    --label-columns: max-content minmax(0, 1fr);
  }
  strong {
    font-weight: 600;
  }
  ul {
    flex: none;
    max-height: 160px;
    padding: 0;
    overflow: auto;
  }
  .adding {
    flex-wrap: wrap;
    gap: 6px;
  }
</style>
